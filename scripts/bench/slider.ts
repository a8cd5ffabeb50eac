// The workbench's answer to a slider, in Chromium: from the input event until the new figures are laid out.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "../../src/astro/statistics.js";
import { findChromium, launchChromium } from "../../test/support/chromium.js";

const LIMIT_MS = 50;
/** Between the 25th perigee of the simulated World Map and the 26th. */
const AFTER_25_ORBITS = "1965-10-25";

/** Runs in the page. */
async function redrawsMs(): Promise<number[]> {
  const slider = document.querySelector("#slider-argp") as HTMLInputElement;
  const plot = document.querySelector("#height-plot") as HTMLElement;
  const times: number[] = [];
  for (let step = 1; step <= 60; step++) {
    await new Promise(requestAnimationFrame);
    const drawn = new Promise((done) => {
      const watcher = new MutationObserver(() => done(watcher.disconnect()));
      watcher.observe(plot, { childList: true });
    });
    const startMs = performance.now();
    slider.value = String(step);
    slider.dispatchEvent(new Event("input"));
    await drawn;
    plot.getBoundingClientRect();
    times.push(performance.now() - startMs);
  }
  return times;
}

export async function benchSlider(): Promise<void> {
  if (!findChromium()) return console.log("A slider's redraw: skipped, as there is no Chromium.");
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
    await page.goto(pathToFileURL(resolve("dist/workbench.html")).href);
    await page.waitForSelector("#time-plot svg");
    for (const [orbits, to] of [
      [25, AFTER_25_ORBITS],
      [120, ""],
    ] as const) {
      for (const keepsPeriod of [false, true]) {
        await page.fill("[name=to]", to);
        await page.click("#job .primary");
        await page.waitForSelector("#tiles .good");
        await page.setChecked("#keep", keepsPeriod);
        const times = await page.evaluate(redrawsMs);
        const ms = median(times);
        const target = orbits === 25 ? ` (at most ${LIMIT_MS}: ${ms <= LIMIT_MS ? "met" : "missed"})` : "";
        console.log(
          `A slider's redraw of ${orbits} orbits${keepsPeriod ? ", keeping the period" : ""}: median ${ms.toFixed(1)} ms${target}, least ${Math.min(...times).toFixed(1)} ms`,
        );
      }
    }
  } finally {
    await browser.close();
  }
}
