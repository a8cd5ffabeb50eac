import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openFile, readOrbit } from "../../src/index.js";
import { launchChromium } from "../support/chromium.js";
import { longarc, scratchFolder } from "../support/command.js";
import { fixture, ORBIT, textOf } from "../support/explorer.js";

const NAME = `</title></svg><script>window.injected = 1</script><img src="x.png"> & <b>bold</b>`;
const path = scratchFolder();
const orbit = path("orbit.json", JSON.stringify({ ...ORBIT, name: NAME }));
const map = path("a&amp;b's map.txt", textOf("world-map.txt"));
const history = "fixtures/simulated/history.tle";
const named = path(
  "named.json",
  JSON.stringify({ ...readOrbit(openFile(history), { near: "2020-01-01" }), name: NAME }),
);
const RUNS = {
  fit: [map, "--initial", orbit],
  residuals: [fixture("published-perigees.csv"), "--initial", orbit],
  explore: [map, "--initial", orbit, "--orbits", "25", "--vary", "argp", "--offsets", "-0.5,0,0.5"],
  reentry: [path("fit/orbit.json"), "--samples", "20"],
  demo: [],
  drifting: [history, "--fit-until", "2022-07-01", "--drift", "on", "--initial", named],
};

let browser;
beforeAll(async () => {
  for (const [command, args] of Object.entries(RUNS)) {
    const { status, stderr } = longarc(
      command === "drifting" ? "fit" : command,
      ...args,
      "--out",
      path(command),
    );
    if (status !== 0) throw new Error(stderr);
  }
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function open(file, options = {}) {
  const page = await browser.newPage(options);
  const url = pathToFileURL(path(file)).href;
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url() === url || complaints.push(`request for ${request.url()}`));
  await page.goto(url);
  return { page, complaints };
}

/** The mean of red, green and blue in one of the body's colours. */
const brightness = (page, property) =>
  page.evaluate(
    (name) =>
      getComputedStyle(document.body)
        .getPropertyValue(name)
        .match(/\d+/g)
        .reduce((sum, part) => sum + part / 3, 0),
    property,
  );

describe.each(Object.keys(RUNS))("the report of %s", (command) => {
  const file = `${command}/report.html`;

  test("opens with its verdict, with no console message and no request", async () => {
    const { page, complaints } = await open(file);
    expect(await page.locator("h1 + .verdict strong").textContent()).toMatch(/\w+ \w+ \w+/);
    expect(await page.locator("svg").count()).toBeGreaterThan(0);
    expect(await page.locator("main").textContent()).not.toMatch(/NaN|undefined|\[object/);
    expect(complaints).toEqual([]);
  });

  test("fits a phone's width", async () => {
    const { page } = await open(file, { viewport: { width: 360, height: 740 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  if (command === "demo") return;
  test("keeps markup in the name as text", async () => {
    const { page } = await open(file);
    expect(await page.locator("h1").textContent()).toContain(NAME);
    expect(await page.title()).toContain(NAME);
    expect([await page.locator("img, b").count(), await page.evaluate(() => window.injected)]).toEqual([
      0,
      undefined,
    ]);
  });
});

test("dark mode is light on dark, and prints dark on light", async () => {
  const { page } = await open("fit/report.html", { colorScheme: "dark" });
  const contrast = async () =>
    (await brightness(page, "color")) - (await brightness(page, "background-color"));
  expect(await contrast()).toBeGreaterThan(150);
  await page.emulateMedia({ media: "print" });
  expect(await contrast()).toBeLessThan(-150);
});

test("printing unfolds the table of residuals", async () => {
  const { page } = await open("fit/report.html");
  const row = page.locator("details tbody tr").last();
  expect(await row.isVisible()).toBe(false);
  await page.pdf();
  expect(await row.isVisible()).toBe(true);
});

test("pointing at a mark shows its orbit, time and source line", async () => {
  const { page } = await open("fit/report.html");
  const figure = page.locator("figure").first();
  await figure.locator(":has(> title)", { hasText: /^Orbit 1:/ }).hover({ force: true });
  expect(await figure.locator("figcaption").textContent()).toMatch(
    /^Orbit 1: .* 1965-06-04 07:58:5\d.*a&amp;b's map\.txt.*37$/,
  );
});

test("the slider moves along the members and redraws their residuals", async () => {
  const { page, complaints } = await open("explore/report.html");
  const figure = page.locator(".slider svg");
  const shown = async () => ({
    label: await page.locator(".slider span:visible").allTextContents(),
    drawn: await figure
      .locator("g[data-member]:visible")
      .evaluateAll((groups) => groups.map((group) => group.dataset.member)),
  });
  expect(await shown()).toEqual({ label: [expect.stringContaining("Member 2 of 3")], drawn: ["1"] });
  const before = await figure.screenshot();
  await page.locator(".slider input").press("ArrowRight");
  expect(await shown()).toEqual({
    label: [expect.stringContaining("Member 3 of 3: argpDeg moved by 0.5")],
    drawn: ["2"],
  });
  expect((await figure.screenshot()).equals(before)).toBe(false);
  expect(complaints).toEqual([]);
});

test.each([
  "fit/residuals-time.svg",
  "fit/residuals-height.svg",
  "drifting/residuals-time.svg",
  "drifting/solar-pressure.svg",
  "drifting/period.svg",
  "explore/valley.svg",
  "explore/spread.svg",
  "reentry/reentry-map.svg",
])("%s opens alone, with all its text inside its frame", async (file) => {
  const { page, complaints } = await open(file);
  const { root, texts, outside } = await page.evaluate(() => {
    const svg = document.documentElement;
    const { width, height } = svg.viewBox.baseVal;
    const fromScreen = svg.getScreenCTM().inverse();
    const isInside = (x, y) => {
      const point = new DOMPoint(x, y).matrixTransform(fromScreen);
      return point.x >= 0 && point.y >= 0 && point.x <= width && point.y <= height;
    };
    const all = [...svg.querySelectorAll("text")];
    const overhangs = (text) => {
      const { left, top, right, bottom } = text.getBoundingClientRect();
      return !isInside(left, top) || !isInside(right, bottom);
    };
    return {
      root: svg.tagName,
      texts: all.length,
      outside: all.filter(overhangs).map((text) => text.textContent),
    };
  });
  expect([root, texts > 3, outside, complaints]).toEqual(["svg", true, [], []]);
});
