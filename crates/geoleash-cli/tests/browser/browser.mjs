// Opens the pages of geoleash in Chromium. GEOLEASH and CHROMIUM name the two programs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const VIEWS = ["map", "profile", "freespace", "slabs"];
export const NAME = `<b>&"'</title></script><script>document.title = "ran"</script><!-- 湖 {title}`;
export const UTM = ["--crs", "32633"];
export const [EAST, NORTH] = [500_000, 6_000_000];
// 1,000 m by 100 m, with a bay at x = 700 that makes the bottleneck 300 m.
export const BANKS = [
  [[0, 100], [600, 100], [700, 300], [800, 100], [1000, 100]],
  [[0, 0], [1000, 0]],
];
export const CHANNEL = JSON.stringify({
  type: "Feature",
  properties: { name: NAME },
  geometry: { type: "MultiLineString", coordinates: BANKS.map((bank) => bank.map(([x, y]) => [EAST + x, NORTH + y])) },
});

let browser, folder;
before(async () => {
  folder = mkdtempSync(join(tmpdir(), "geoleash-"));
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
});
after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

export const fixture = (name) => readFileSync(new URL(`../../../../fixtures/${name}`, import.meta.url));

/** Writes a file for the input of a plot, and gives its path. */
export function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** The input is a text, or a list of files. */
function run(command, input, args) {
  const [files, text] = Array.isArray(input) ? [input] : [["-"], input];
  return execFileSync(process.env.GEOLEASH, [command, ...files, "-q", ...args], { input: text, maxBuffer: 1e8 });
}

/** The features that a command gives for the input of a plot. */
export function features(command, { input = CHANNEL, args = UTM }) {
  return JSON.parse(run(command, input, [...args, "--format", "geojson"])).features;
}

/** Runs `check` on the plot of some input. It fails on any error in the page, and on any request but for the page. */
export async function withPlot(plot, check) {
  const { command = "plot", input = CHANNEL, args = UTM, file = "plot.html", width = 1400, height = 850 } = plot;
  const url = pathToFileURL(join(folder, file)).href;
  run(command, input, ["-o", join(folder, file), ...args]);
  const page = await browser.newPage({ viewport: { width, height }, offline: true, hasTouch: true, isMobile: plot.isMobile });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(url);
  await check(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/** Where an element's geometry is on the screen, without the width of its stroke. */
export const box = (page, selector) =>
  page.locator(selector).first().evaluate((element) => {
    const [{ x, y, width, height }, { a, d, e, f }] = [element.getBBox(), element.getScreenCTM()];
    return { x: a * x + e, y: d * y + f, width: a * width, height: d * height };
  });
export const water = (page) => box(page, "#map [data-from]");
export const near = (found, expected, slack) => assert.ok(Math.abs(found - expected) <= slack, `${found} is not ${expected}`);

/** The ticks of a chart, each with its axis, its pixel and its value. */
export function ticks(page, view) {
  return page.locator(`#${view} .under path`).evaluateAll((lines) =>
    lines.map((line) => {
      const { x, y, width, height } = line.getBoundingClientRect();
      const value = Number(line.nextSibling.textContent.replaceAll(",", ""));
      return height > width ? { axis: "x", at: x + width / 2, value } : { axis: "y", at: y + height / 2, value };
    }),
  );
}

/** What a reader takes from a chart's axes for the dot of the leash. */
export async function readDot(page, view) {
  const dot = await box(page, `#${view} .cursor.dots`);
  const all = await ticks(page, view);
  return ["x", "y"].map((axis) => {
    const [first, second] = all.filter((tick) => tick.axis === axis);
    return first.value + ((dot[axis] - first.at) / (second.at - first.at)) * (second.value - first.value);
  });
}

/** The metres to a pixel that the scale bar claims. */
export async function claimedScale(page) {
  const [number, unit] = (await page.textContent("#map text.scale")).split(" ");
  return (Number(number) * { m: 1, km: 1000 }[unit]) / (await box(page, "#map rect.scale")).width;
}

/** The first number in a text. */
export const number = (text) => Number(text.match(/[−+]?[\d,]*\.?\d+/)[0].replace("−", "-").replaceAll(",", ""));

/** What the page says of the picked stop: its value, and its station. */
export const readOut = async (page) => [number(await page.textContent("#leash")), number(await page.textContent("#place"))];

/** Checks that the page reads out this section, to the four digits of its width. */
export async function assertPicked(page, { properties: { width, station } }) {
  const found = await readOut(page);
  near(found[0], width, 5e-4 * width);
  near(found[1], station, 5e-6 * station);
}

/** The pixel of the middle of a line, on a map whose first layer spans from `west` to `east` and has its top at `north`. */
export async function middleOnMap(page, { geometry: { coordinates } }, [west, east, north] = [EAST, EAST + 1000, NORTH + 300]) {
  const [x, y] = [0, 1].map((k) => (coordinates[0][k] + coordinates[1][k]) / 2);
  const shape = await water(page);
  const scale = shape.width / (east - west);
  return [shape.x + (x - west) * scale, shape.y + (north - y) * scale];
}

/** The pixel of a chart at which its level axis reads `value`. */
export async function pixelAt(page, view, value) {
  const [first, second] = (await ticks(page, view)).filter((tick) => tick.axis === "x");
  const frame = await page.locator(`#${view} .view`).boundingBox();
  return [first.at + ((value - first.value) / (second.value - first.value)) * (second.at - first.at), frame.y + 40];
}
