import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { simulatedTracking, STATIONS } from "../../scripts/validation/simulated-tracking.js";
import "../../src/node/platform.js";
import { launchChromium } from "../support/chromium.js";
import { COMMAND, longarc, scratchFolder } from "../support/command.js";
import { fixture, ORBIT, textOf } from "../support/explorer.js";

const path = scratchFolder();
/** The first 20 sets, for a quick fit. */
const TLES = readFileSync("fixtures/simulated/history.tle", "utf8").match(/^(.*?\n2 [^\n]*){20}/s)[0];

let browser, page, complaints;
beforeAll(async () => {
  const { status, stderr } = longarc("workbench", "--out", path(""));
  if (status !== 0) throw new Error(stderr);
  browser = await launchChromium();
});
afterAll(() => browser?.close());
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

/** With the network off. Any request but for the page and its worker is a complaint. */
async function open(options = {}) {
  page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 900 }, ...options });
  const url = pathToFileURL(path("workbench.html")).href;
  complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => {
    if (request.url() !== url && !request.url().startsWith("blob:")) complaints.push(request.url());
  });
  await page.goto(url);
  await page.waitForSelector("#time-plot svg");
}

const text = (selector) => page.locator(selector).textContent();
const shows = (selector, hasText) => page.locator(selector, { hasText }).waitFor();
const value = async (name) => Number(await page.inputValue(`#value-${name}`));
const marks = () => page.locator("#time-plot svg title", { hasText: /^Orbit/ }).count();
const markOf = (orbit) => page.locator("#time-plot :has(> title)", { hasText: `Orbit ${orbit}:` }).first();
const json = (name) => JSON.parse(readFileSync(path(name), "utf8"));

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(from, to) {
  await page.mouse.move(...(await centreOf(from)));
  await page.mouse.down();
  const [x, y] = await centreOf(to);
  await page.mouse.move(x + 1, y);
  await page.mouse.up();
}

/** Also leaves the files on disk, for the command. */
async function drop(files) {
  const list = Object.entries(files).map(([name, content]) => [
    name,
    readFileSync(path(name, content), "latin1"),
  ]);
  await page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of list)
      dataTransfer.items.add(new File([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, list);
}

async function save(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  await download.saveAs(path(download.suggestedFilename()));
  return readFileSync(path(download.suggestedFilename()), "utf8");
}

/** Saves all that the page offers, and runs its first command lines in a shell. */
async function runSavedCommand(count = 1) {
  for (const button of await page.locator("#save-orbit, #needed button").all()) await save(button);
  const lines = (await save(page.locator("#save-command"))).split("\n").slice(1, 1 + count);
  const script = `longarc() { "${process.execPath}" "${COMMAND}" "$@"; }\n${lines.join("\n")}`;
  return execFileSync("sh", ["-ec", script], { cwd: path(""), encoding: "utf8", stdio: "pipe" });
}

/** Chromium's sines and Node's may differ in the last bit, which a fit magnifies. */
function expectSameOrbit(own, other) {
  expect([own.catalogueNumber, own.epoch, own.model.atmosphere, own.history?.perigees.length]).toEqual([
    other.catalogueNumber,
    other.epoch,
    other.model.atmosphere,
    other.history?.perigees.length,
  ]);
  expect(own.elements.aKm).toBeCloseTo(other.elements.aKm, 3);
  expect(own.elements.e).toBeCloseTo(other.elements.e, 7);
  for (const key of ["iDeg", "raanDeg", "argpDeg", "meanAnomalyDeg"])
    expect(own.elements[key]).toBeCloseTo(other.elements[key], 4);
}

test("it opens on Explorer 28, and the loop's steps and end are the command's", async () => {
  await open();
  expect(statSync(path("workbench.html")).size).toBeLessThan(10e6);
  expect(await text("h1")).toMatch(/Explorer 28.*simulated/);
  expect(await text("footer")).toMatch(/ml-matrix.*satellite\.js.*world-atlas/s);
  const args = [fixture("world-map.txt"), "--initial", fixture("rough-orbit.json"), "--json"];
  const { iterations, orbit } = JSON.parse(longarc("fit", ...args).stdout);
  for (const step of [1, 2, 3, 4]) {
    await page.press("#step", "Enter");
    await shows("#narration", `Step ${step}.`);
    expect(await text("#narration")).toContain(`${iterations[step - 1].action.at(-1)} moved by`);
    expect(await value("a")).toBeCloseTo(iterations[step].aKm, 2);
  }
  await page.click("#run");
  await shows("#tiles", "Converged");
  await shows("#reentry:not(.stale)", "1968-07-04");
  const printed = await runSavedCommand(3);
  expectSameOrbit(json("orbit.json"), orbit);
  expectSameOrbit(json("fit/orbit.json"), orbit);
  expect(printed).toContain((await text("#reentry strong")).match(/1968-07-04 \d\d:\d\d/)[0]);
  expect(await save(page.locator("#save-report"))).toMatch(/The fit converged.*longarc fit world-map.txt/s);
});

test("each slider redraws the residuals from the keyboard, and the command agrees", async () => {
  await open();
  for (const name of ["a", "e", "i", "raan", "argp", "m", "srp", "drag"]) {
    const [before, drawn] = [await value(name), await text("#time-plot")];
    await page.press(`#slider-${name}`, "PageUp");
    await expect.poll(() => value(name), { timeout: 60_000 }).toBeGreaterThan(before);
    expect(await text("#time-plot")).not.toBe(drawn);
  }
  expect(await runSavedCommand()).toContain(await text("#verdict p:nth-of-type(2)"));
  await page.fill("#value-e", "1.5");
  await page.press("#value-e", "Enter");
  await shows("#fault", /elements\.e/);
  expect(await value("e")).toBeLessThan(1);
});

test("with the period kept, Set 2 walks to Set 1: the fit stays flat and the predictions part", async () => {
  await open();
  await page.selectOption("#example", { label: "Explorer 28: from Set 2 to Set 1" });
  await shows("#narration", "Set 2");
  await save(page.locator("#save-orbit"));
  const set2Km = await value("a");
  await page.fill("#value-argp", String(ORBIT.elements.argpDeg + 0.01));
  await page.press("#value-argp", "Enter");
  await shows("#parting", "moved the predicted heights");
  const args = ["--initial", path("orbit.json"), "--orbits", "25", "--vary", "argp", "--offsets", "0.01"];
  const [set1] = JSON.parse(
    longarc("explore", fixture("published-perigees.csv"), ...args, "--json").stdout,
  ).members;
  expect(await value("a")).toBeCloseTo(set1.orbit.elements.aKm, 2);
  // The paper gives 0.51 km.
  expect((await value("a")) - set2Km).toBeCloseTo(0.51, 1);
  expect(parseFloat(await page.locator("#tiles dd").nth(1).textContent())).toBeCloseTo(set1.timeRmsS, 1);
});

test("dropped TLEs, with a shorter arc and a point left out, fit as the saved command does", async () => {
  await open();
  await drop({ "my sets.tle.gz": gzipSync(TLES) });
  await shows("#tiles", "Converged");
  const all = await marks();
  const orbits = (await page.locator("#time-plot title").allTextContents()).map(
    (tip) => /^Orbit (\d+)/.exec(tip)[1],
  );
  await drag(page.locator("#time-plot .arc-end"), markOf(orbits[15]));
  await shows("#command", "--fit-until");
  expect(await text("#arc-text")).toBe(orbits[15]);

  await page.mouse.click(...(await centreOf(markOf(orbits[5]))));
  await shows("#point pre strong", /\d/);
  const [, line, quoted] = /(\d+) {2}(.*)/.exec(await text("#point pre strong"));
  expect(quoted).toBe(TLES.split("\n")[line - 1]);
  await page.click("#point button");
  await shows("#command", `--skip-lines ${line}`);
  expect(await marks()).toBe(all - 1);
  expect(await text("#time-plot")).toContain("±2σ");
  await shows("#forecast:not(.stale)", "sigma (s)");

  expect(await runSavedCommand()).toContain("It fits 15 observations");
  expectSameOrbit(json("orbit.json"), json("fit/orbit.json"));
  await page.click("#skipped button");
  await shows("#verdict", "It fits 16 observations");
});

test("a plot zooms by pointer and by keyboard, and a point is left out by keyboard", async () => {
  await open();
  const all = await marks();
  await drag(markOf(40), markOf(60));
  expect(await marks()).toBeLessThan(all / 4);
  expect(await markOf(50).count()).toBe(1);
  await page.press("#time-plot", "0");
  expect(await marks()).toBe(all);
  for (const key of ["ArrowRight", "+"]) await page.press("#time-plot", key);
  expect([await markOf(1).count(), await markOf(100).count()]).toEqual([1, 0]);
  await page.press("#time-plot", "Delete");
  await shows("#command", "--skip-lines 37");
  expect(await markOf(1).count()).toBe(0);
});

test("a bad file gets the command's message, a fit can be cancelled, and the work stays", async () => {
  await open();
  const onScreen = () => Promise.all(["#time-plot", "#verdict", "#command"].map(text));
  const before = await onScreen();
  await drop({ "bad.csv": "time,height_km\n1965-06-04T07:58:57Z,580\n1965-02-30T00:00:00Z,1200\n" });
  await shows("#fault", "bad.csv");
  expect(await text("#fault p")).toBe(
    longarc("fit", path("bad.csv"))
      .stderr.replace(`${path("")}/`, "")
      .trim(),
  );
  expect(await onScreen()).toEqual(before);

  // Cancel is pressed the moment that the fit starts, however quick the machine.
  await page.evaluate(() => {
    const notice = document.querySelector("#busy");
    new MutationObserver((_, watcher) => {
      if (!notice.textContent.includes("Fitting")) return;
      watcher.disconnect();
      notice.querySelector("button").click();
    }).observe(notice, { childList: true, subtree: true });
  });
  await drop({ "history.tle": TLES });
  await shows("#files", "history.tle");
  await page.waitForSelector("#busy", { state: "hidden" });
  expect(await onScreen()).toEqual(before);
  await page.click("#job .primary");
  await shows("#command", "longarc fit history.tle");
});

test("markup in a file, and in its name, stays text", async () => {
  const hostile = `</title></svg><script>window.injected = 1</script><img src="x.png"> & <b>bold</b>`;
  await open();
  await drop({
    "start.json": JSON.stringify({ ...ORBIT, name: hostile }),
    "<b>it's.csv": textOf("published-perigees.csv").replace("\n", `\n# ${hostile}\n`),
  });
  await shows("#tiles", "Converged");
  await page.press("#time-plot", "ArrowRight");
  await shows("#point pre", hostile);
  expect(await text("h1")).toBe(hostile);
  expect([await page.locator("img, b").count(), await page.evaluate(() => window.injected)]).toEqual([
    0,
    undefined,
  ]);
  expect(await runSavedCommand()).toContain("The fit converged");
});

test("dropped space weather joins the model, and an orbit dropped alone gives its forecast", async () => {
  await open();
  await drop({ "indices.csv": "DATE,AP_AVG,F10.7_OBS,F10.7_DATA_TYPE\n1965-05-29,5,75,OBS\n" });
  await shows("#command", "--space-weather indices.csv");
  await drop({ "alone.json": JSON.stringify(ORBIT) });
  await shows("#verdict", "an orbit alone");
  await shows("#forecast:not(.stale)", "1965-06-04 07:58");
  expect(JSON.parse(await save(page.locator("#save-orbit"))).model).toMatchObject({
    atmosphere: "thermosphere",
    spaceWeather: { observedUntil: "1965-05-29" },
  });
});

test("it fits a phone's width, in the dark as in the light", async () => {
  await open({ viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await page.press("#time-plot", "ArrowRight");
  await shows("#reentry", "Re-entry");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const paperRed = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.querySelector("svg .paper")).fill)));
  expect(await paperRed()).toBeLessThan(50);
  await page.emulateMedia({ colorScheme: "light" });
  expect(await paperRed()).toBe(255);
});

test("the map is drawn, and a click on it loads that node's orbit", async () => {
  await open();
  await page.selectOption("#mapping [name=x]", "e");
  await page.selectOption("#mapping [name=y]", "argp");
  await page.click("text=Draw the map");
  await shows("#map", "Click the map");
  const before = await value("a");
  await page.locator("#map svg").first().click();
  await shows("#narration", "the map's orbit");
  expect(await value("a")).not.toBe(before);
  await shows("#map", "Click the map");
});

const WEATHER = "DATE,AP_AVG,F10.7_OBS,F10.7_DATA_TYPE\n2018-01-01,5,75,OBS\n";
const idle = () => page.waitForSelector("#busy", { state: "hidden" });
const tipTimes = async () =>
  (await page.locator("#time-plot title").allTextContents()).map((tip) => /\d{4}-\d\d-\d\d/.exec(tip)?.[0]);

async function openOnTles() {
  await open();
  await drop({ "a.tle": TLES });
  await shows("#command", "longarc fit a.tle");
}

/** Does something the moment that a fit starts, however quick the machine. */
const whenFitting = (selector, act) =>
  page.evaluate(
    ([selector, act]) => {
      const notice = document.querySelector("#busy");
      new MutationObserver((_, watcher) => {
        if (!notice.textContent.includes("Fitting")) return;
        watcher.disconnect();
        const control = document.querySelector(selector);
        if (act === "click") return control.click();
        control.stepUp(20);
        control.dispatchEvent(new Event("input"));
      }).observe(notice, { childList: true, subtree: true });
    },
    [selector, act],
  );

test("a date that is typed before a drop is used, and edits on the plot outlast a change of it", async () => {
  await openOnTles();
  const dates = (await tipTimes()).filter(Boolean);
  await page.fill("#job [name=from]", dates[2]);
  await drop({ "b.tle": TLES });
  await shows("#command", `longarc fit b.tle --from ${dates[2]}`);
  for (let k = 0; k < 6; k++) await page.press("#time-plot", "ArrowRight");
  await page.dblclick("#point button");
  await shows("#command", "--skip-lines");
  await page.press("#arc", "ArrowLeft");
  await shows("#command", "--fit-until");
  await page.fill("#job [name=from]", dates[3]);
  await page.click("#job .primary");
  await shows("#command", `--from ${dates[3]}`);
  expect(await text("#command")).toMatch(/--fit-until.*--skip-lines/);

  const end = Number(await text("#arc-text"));
  await page.press("#arc", "ArrowRight");
  await expect
    .poll(async () => (await idle(), Number(await text("#arc-text"))), { timeout: 60_000 })
    .toBeGreaterThan(end);
  await page.fill("#job [name=from]", dates[9]);
  await page.click("#job .primary");
  await shows("#narration", "What was left out");
});

test("a cancelled file and a refused one do not join the next drop", async () => {
  await openOnTles();
  await whenFitting("#busy button", "click");
  await drop({ "b.tle": TLES });
  await shows("#files", "b.tle");
  await idle();
  await drop({ "SW-All.csv": "nonsense" });
  await shows("#fault", "SW-All.csv");
  await drop({ "indices.csv": WEATHER });
  await shows("#command", "longarc fit a.tle --space-weather indices.csv --out");
});

test("a slider neither cancels a fit nor loses one, and works on a filter's", async () => {
  await open();
  await whenFitting("#slider-a", "input");
  await page.selectOption("#job [name=drift]", "on");
  await drop({ "a.tle": TLES });
  await shows("#tiles", "drifting");
  await page.press("#slider-e", "PageUp");
  await shows("#narration", "one orbit with constant forces");
  await page.press("#slider-i", "PageUp");
  await expect.poll(() => text("#narration"), { timeout: 60_000 }).toBe("");
  await page.click("#back");
  await shows("#tiles", "Converged");
  await page.click("#step");
  await shows("#narration", "nothing left to correct");
  expect(await text("#tiles")).toContain("Converged");
});

test("a fit's own orbit file, dropped on its history, fits all of it again", async () => {
  await openOnTles();
  await drop({ "orbit.json": await save(page.locator("#save-orbit")) });
  await shows("#command", "--initial orbit.json --method full");
  expect(await text("#verdict")).toMatch(/It fits (19|20) observations/);
});

test("astrometry waits for its stations, and then fits as the saved command does", async () => {
  await open();
  await drop({ "nights.csv": simulatedTracking("molniya", 7, 3).source.content });
  await shows("#fault", "--stations");
  await drop({ "sites.csv": STATIONS.content });
  await shows("#tracking", "along the track");
  expect(await runSavedCommand()).toContain(await text("#verdict p:nth-of-type(3)"));
  const drawn = await text("#tracking");
  await page.press("#slider-i", "PageUp");
  await expect.poll(() => text("#tracking"), { timeout: 60_000 }).not.toBe(drawn);
});

test("a typed orbit stays up, until the burn's slider brings it down", async () => {
  await open();
  const typed = {
    perigeeHeightKm: "600",
    apogeeHeightKm: "35786",
    epoch: "2027-03-01",
    massKg: "1200",
    areaM2: "14",
  };
  for (const [name, own] of Object.entries(typed)) await page.fill(`#typed [name=${name}]`, own);
  await page.click("#typed button");
  await shows("#reentry:not(.stale)", "no re-entry");
  await page.press("#burn-slider", "Home");
  await shows("#reentry", "2027-03-01");
  expect(await text("#command")).toContain("--burn apogee,-100");
});
