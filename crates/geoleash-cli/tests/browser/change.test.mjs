// The page of a change.

import assert from "node:assert/strict";
import { basename, dirname } from "node:path";
import { test } from "node:test";
import { EAST, NAME, NORTH, UTM, box, claimedScale, features, near, pixelAt, readDot, readOut, ticks, withPlot, written } from "./browser.mjs";

const line = (points) => ({ type: "LineString", coordinates: points.map(([x, y]) => [EAST + x, NORTH + y]) });
const dated = (surveys) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: surveys.map(([year, points]) => ({ type: "Feature", properties: { year }, geometry: line(points) })),
  });
const level = (y) => [[0, y], [1000, y]];
/** With the land in the south. */
const series = (input, spacing = 20) => ({
  command: "change",
  input,
  args: [...UTM, "--date", "year", "--spacing", String(spacing), "--land", `${EAST + 500},${NORTH - 5000}`],
});
const PHONE = { width: 375, height: 667, isMobile: true };

/** A shore of 1,000 m that turns about its middle, unevenly, through three dates. */
const SHORES = dated([[2000, 0], [2010, 30], [2020, 50]].map(([year, tilt]) => [year, [[0, -tilt], [1000, tilt]]]));
/** One that loses 2 m a year and wavers, but for a bad line in 2006. */
const POSITIONS = [0, -1, -4, -7, -8, -9, 60, -15, -16, -17, -20, -23];
const RETREAT = dated(POSITIONS.map((y, k) => [`${2000 + k}-01-01`, level(y)]));

/** The pixels of the dots that some paths draw, from left to right. */
const dots = (page, selector) =>
  page.locator(selector).evaluateAll((paths) =>
    paths
      .flatMap((path) => [...path.getAttribute("d").matchAll(/M([^,]+),([^l]+)/g)].map(([, x, y]) => new DOMPoint(x, y).matrixTransform(path.getScreenCTM())))
      .map(({ x, y }) => [x, y])
      .sort((p, q) => p[0] - q[0]),
  );

/** A function from a pixel of the time chart to what its axes read there. */
async function reader(page) {
  const all = await ticks(page, "time");
  const axes = ["x", "y"].map((axis) => all.filter((tick) => tick.axis === axis));
  return (pixel) => axes.map(([a, b], k) => a.value + ((pixel[k] - a.at) / (b.at - a.at)) * (b.value - a.value));
}

const labels = (page) => page.locator('#time .under text[text-anchor="middle"]:not(.name)').allTextContents();

/** Whether the picked path is on the screen, and within the map. */
async function seesPath(page) {
  const [path, view] = [await box(page, "#map .cursor.line"), await page.locator("#map .view").boundingBox()];
  return path.x >= view.x && path.x + path.width <= view.x + view.width && path.y >= Math.max(view.y, 0) && path.y + path.height <= view.y + view.height;
}

test("a path of a change can be picked, with the trend that `change` gives", () => {
  const plot = { command: "change", input: SHORES, args: [...UTM, "--date", "year", "--spacing", "20"] };
  return withPlot(plot, async (page) => {
    const paths = features("change", plot).map((path) => path.properties);
    const check = async ({ trend, station, along, shift }) => {
      const [value, at] = await readOut(page);
      near(value, trend, 1e-3);
      near(at, station, 0.01);
      const [x, y] = await readDot(page, "profile");
      near(x, along, 2);
      near(y, trend, 0.02);
      const { width, height } = await box(page, "#map .cursor.line");
      near(Math.hypot(width, height) * (await claimedScale(page)), Math.abs(shift), 0.5);
    };
    const byTrend = [...paths].sort((p, q) => p.trend - q.trend);
    await page.click("#highest");
    await check(byTrend.at(-1));
    await page.mouse.click(...(await pixelAt(page, "profile", paths[10].along)));
    await check(paths[10]);
    const { x, y, height } = await box(page, "#map .cursor.line");
    await page.keyboard.press("ArrowRight");
    await check(paths[11]);
    await page.click("#lowest");
    await check(byTrend[0]);
    await page.mouse.move(x, y + height / 2);
    await check(paths[10]);
    assert.match(await page.textContent("#map .legend"), /Trend \(m a year\)/);
  });
});

test("the time chart has each position at its year, the outlier apart, and the trend of the others", () =>
  withPlot(series(RETREAT), async (page) => {
    assert.ok((await labels(page)).includes("2010"));
    const read = await reader(page);
    const [plain, flagged] = [(await dots(page, "#time .plain")).map(read), (await dots(page, "#time .flagged")).map(read)];
    assert.deepEqual([plain.length, flagged.length], [11, 1]);
    [...plain.slice(0, 6), ...flagged, ...plain.slice(6)].forEach(([year, position], k) => {
      near(year, 2000 + k, 0.02);
      near(position, POSITIONS[k], 0.2);
    });
    assert.match(await page.textContent("#time .legend"), /Outlier$/);
    const counted = POSITIONS.map((y, t) => [t, y]).filter(([t]) => t !== 6);
    const mean = (of) => counted.reduce((sum, point) => sum + of(...point), 0) / counted.length;
    const [t0, y0] = [mean((t) => t), mean((_, y) => y)];
    const slope = mean((t, y) => (t - t0) * (y - y0)) / mean((t) => (t - t0) ** 2);
    const { x, y, width, height } = await box(page, "#time .trend");
    for (const [year, position] of [[x, y], [x + width, y + height]].map(read)) near(position, y0 + slope * (year - 2000 - t0), 0.2);
    near((await readOut(page))[0], slope, 1e-3);
  }));

test("the time chart follows the picked station", () =>
  withPlot(series(SHORES), async (page) => {
    const paths = features("change", series(SHORES)).map((path) => path.properties);
    for (const index of [5, 40]) {
      await page.fill("#walk", String(index));
      near((await reader(page))((await dots(page, "#time .plain")).at(-1))[1], paths[index].shift, 0.2);
    }
  }));

test("a short record has months or days on its axis", async () => {
  const cases = [[["2020-01-10", "2020-05-20", "2020-11-30"], "2020-07"], [["2020-02-27", "2020-02-29", "2020-03-02"], "2020-03-01"]];
  for (const [dates, label] of cases) {
    await withPlot(series(dated(dates.map((date, k) => [date, level(k * k)]))), async (page) => {
      const at = (await ticks(page, "time")).filter((tick) => tick.axis === "x")[(await labels(page)).indexOf(label)].at;
      const [[first], , [last]] = await dots(page, "#time .plain");
      const [from, , to, tick] = [...dates, label].map(Date.parse);
      near(at, first + ((last - first) * (tick - from)) / (to - from), 1);
    });
  }
});

test("the map has the picked path's points, and the shoreline of the date that is pointed at or chosen", () =>
  withPlot(series(RETREAT), async (page) => {
    const scale = await claimedScale(page);
    const points = await dots(page, "#map .visits .plain");
    const top = Math.min(...points.map(([, y]) => y));
    const found = points.map(([, y]) => (top - y) * scale).sort((a, b) => b - a);
    POSITIONS.filter((y) => y <= 0).forEach((y, k) => near(found[k], y, 0.1));
    const assertShown = async (k) => {
      const shore = await box(page, "#map .date");
      near((top - shore.y) * scale, POSITIONS[k], 0.1);
      near(shore.width * scale, 1000, 5);
      assert.equal(await page.textContent("#dated"), `${2000 + k}-01-01`);
    };
    const chart = await dots(page, "#time .plain");
    await page.mouse.move(...chart[3]);
    await assertShown(3);
    assert.match(await page.textContent("#time .tip"), /^2003-01-01−7\.0+ m$/);
    await page.mouse.move(1, 1);
    assert.ok(await page.isHidden("#dated"));
    await page.mouse.click(...(await dots(page, "#time .flagged"))[0]);
    assert.match(await page.textContent("#time .tip"), /outlier, not counted/);
    await page.click("#next");
    await assertShown(6);
    await page.selectOption("#date", "2010-01-01");
    await assertShown(10);
  }));

test("with the land known, the page says erosion and accretion", async () => {
  await withPlot(series(SHORES), async (page) => {
    for (const [id, word] of [["#highest", /^Trend \+.*accretion/], ["#lowest", /^Trend −.*erosion/]]) {
      await page.click(id);
      assert.match(await page.textContent("#leash"), word);
    }
    for (const part of ["#map .legend", "#profile .legend", "dl"]) assert.match(await page.textContent(part), /Erosion.*accretion/is);
  });
  await withPlot({ ...series(SHORES), args: [...UTM, "--date", "year"] }, async (page) => {
    assert.doesNotMatch(await page.innerText("body"), /erosion|accretion/i);
  });
});

test("the interval is in metres a year, however small", () => {
  const plot = series(dated([0, 1.01, 2, 3.01].map((y, k) => [1980 + 10 * k, level(y)])));
  return withPlot(plot, async (page) => {
    const [, margin] = (await page.textContent("#leash")).match(/± ([\d.]+) m a year/);
    near(Number(margin), features("change", plot)[12].properties.trend_ci, 1e-5);
  });
});

test("a button goes to each cut-off in turn", async () => {
  // A circle of radius 200, on a neck that is 20 wide.
  const loop = (x) => Array.from({ length: 620 }, (_, k) => (k + 5) / 100).map((t) => [x - 200 * Math.sin(t), 198 - 200 * Math.cos(t)]);
  const input = dated([[2000, [[0, -1], ...loop(5000), ...loop(15_000), [20_000, -1]]], [2010, [[0, -3], [20_000, -3]]]]);
  await withPlot(series(input), async (page) => {
    assert.equal(await page.textContent("#cutoffs"), "Cut-offs 2");
    for (const station of [5610, 16_830, 5610]) {
      await page.click("#cutoffs");
      assert.match(await page.textContent("#leash"), /^Cut-off/);
      near((await readOut(page))[1], station, 50);
      assert.ok((await seesPath(page)) && (await box(page, "#map .cursor.line")).height > 40);
    }
  });
  await withPlot(series(SHORES), async (page) => assert.equal(await page.locator("#cutoffs").count(), 0));
});

test("a click in the profile brings its place into view on the map, and pointing does not", async () => {
  const plot = series(dated([0, 1, 3].map((y, k) => [2000 + k, level(y)])));
  await withPlot(plot, async (page) => {
    for (const station of [100, 900]) {
      const pixel = await pixelAt(page, "profile", station);
      await page.mouse.move(...pixel);
      assert.equal(await seesPath(page), station === 100);
      await page.mouse.click(...pixel);
      assert.equal((await readOut(page))[1], station);
      assert.ok((await seesPath(page)) && (await box(page, "#map .cursor.line")).height > 40);
    }
  });
  await withPlot({ ...plot, ...PHONE }, async (page) => {
    await page.locator("#profile").evaluate((element) => element.scrollIntoView());
    await page.touchscreen.tap(...(await pixelAt(page, "profile", 900)));
    await page.waitForFunction(() => document.querySelector("#map .view").getBoundingClientRect().top >= 0);
    assert.ok(await seesPath(page));
  });
});

test("on a map of many dates, a path's colour is above the shorelines", () =>
  withPlot(series(dated(Array.from({ length: 80 }, (_, k) => [1940 + k, level(-k)]))), async (page) => {
    await page.click("#next");
    const { x, y, height } = await box(page, "#map .cursor.line");
    await page.fill("#walk", "40");
    const keyAt = ([x, y]) => document.querySelector(`#map input[value="${document.elementFromPoint(x, y).dataset.key}"]`).parentNode.textContent;
    for (let down = 2; down < height - 2; down += 0.5) assert.match(await page.evaluate(keyAt, [x, y + down]), /^Paths/);
  }));

test("the page names files without their folders, as text, and fits a phone whatever they are called", async () => {
  const names = ["W".repeat(200), NAME.replaceAll("/", "") + "M".repeat(100)];
  const input = names.map((name, k) => written(`${name}.geojson`, JSON.stringify(line(level(30 * k)))));
  for (const [width, height] of [[320, 568], [375, 667], [667, 330]]) {
    await withPlot({ command: "change", input, width, height, isMobile: true }, async (page) => {
      assert.ok(!(await page.content()).includes(basename(dirname(input[0]))));
      for (const name of names) assert.ok((await page.textContent("#map .legend")).includes(name));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    });
  }
});

test("on a phone the three views and the words of a series fit, and a finger can hit everything", async () => {
  for (const [width, height] of [[375, 667], [667, 330]]) {
    await withPlot({ ...series(RETREAT), width, height, isMobile: true }, async (page) => {
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      assert.ok(await page.locator("output").evaluate((words) => words.scrollHeight <= words.clientHeight));
      for (const view of await page.locator("section").all()) assert.ok((await view.boundingBox()).width > 300);
      for (const target of await page.locator("button, #date").all()) assert.ok((await target.boundingBox()).height >= 44);
      await page.locator("#time").evaluate((element) => element.scrollIntoView());
      await page.touchscreen.tap(...(await dots(page, "#time .plain"))[2]);
      assert.equal(await page.textContent("#dated"), "2002-01-01");
    });
  }
});
