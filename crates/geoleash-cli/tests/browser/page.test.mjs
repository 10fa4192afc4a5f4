// The views of the page: the leash in them, zoom, and the legend.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BANKS, NAME, VIEWS, box, claimedScale, fixture, near, readDot, water, withPlot } from "./browser.mjs";

test("a name is shown as text, in the page and in the SVG", async () => {
  await withPlot({}, async (page) => {
    assert.equal(await page.textContent("h1"), NAME);
    assert.equal(await page.title(), NAME);
    assert.equal(await page.locator("h1 *").count(), 0);
    assert.equal(await page.locator("script").count(), 2);
  });
  await withPlot({ file: "plot.svg" }, async (page) => {
    assert.equal(await page.locator("text").first().textContent(), NAME);
    assert.equal(await page.locator("script, b, parsererror").count(), 0);
  });
});

test("the slider walks the leash in every view", () =>
  withPlot({}, async (page) => {
    const check = async (x, length, alongA) => {
      const [shape, leash] = [await water(page), await box(page, "#map .cursor.line")];
      const metres = 1000 / shape.width;
      near((leash.x - shape.x) * metres, x, 2);
      near(leash.height * metres, length, 2);
      assert.equal(await page.textContent("#leash"), `Leash ${length} m`);
      near((await readDot(page, "profile"))[1], length, 3);
      for (const view of ["freespace", "slabs"]) {
        const [a, b] = await readDot(page, view);
        near(a, alongA, 8);
        near(b, x, 8);
      }
    };
    const bayside = Math.hypot(100, 200);
    await page.selectOption("#track", "Leashes");
    await page.focus("#walk");
    await page.keyboard.press("Home");
    await check(0, 100, 0);
    near((await readDot(page, "profile"))[0], 0, 3);
    await page.click("#bottleneck");
    await check(700, 300, 600 + bayside);
    const last = Number(await page.getAttribute("#walk", "max"));
    await page.fill("#walk", String(Math.round(last / 5)));
    const fifth = (1800 + 2 * bayside) / 10;
    await check(fifth, 100, fifth);
    near((await readDot(page, "profile"))[0], fifth, 3);
    await page.keyboard.press("End");
    await check(1000, 100, 800 + 2 * bayside);
  }));

test("play walks on by itself, and stops at the end", () =>
  withPlot({}, async (page) => {
    const last = await page.getAttribute("#walk", "max");
    await page.fill("#walk", String(last - 10));
    await page.click("#play");
    await page.waitForFunction((last) => document.getElementById("walk").value === last, last);
    assert.equal(await page.textContent("#play"), "Play");
  }));

test("the map zooms about the pointer and pans, and its scale bar stays true", () =>
  withPlot({}, async (page) => {
    const whole = await water(page);
    near(whole.height / whole.width, 0.3, 0.001);
    near((await claimedScale(page)) * whole.width, 1000, 1);

    const [x, y] = [Math.round(whole.x + 0.7 * whole.width), Math.round(whole.y + 0.8 * whole.height)];
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, -600);
    await page.waitForFunction(() => document.querySelector("#map text.scale").textContent !== "200 m");
    const zoomed = await water(page);
    assert.ok(zoomed.width > 4 * whole.width);
    near((x - zoomed.x) / zoomed.width, (x - whole.x) / whole.width, 0.001);
    near((await claimedScale(page)) * zoomed.width, 1000, 1);

    await page.mouse.down();
    await page.mouse.move(x - 120, y + 50, { steps: 3 });
    await page.mouse.up();
    const moved = await water(page);
    near(moved.x - zoomed.x, -120, 1);
    near(moved.y - zoomed.y, 50, 1);

    await page.click("#map >> text=Fit");
    assert.deepEqual(await water(page), whole);
  }));

test("two fingers zoom the map", () =>
  withPlot({}, async (page) => {
    const [whole, input] = [await water(page), await page.context().newCDPSession(page)];
    const touch = (type, xs) =>
      input.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x) => ({ x, y: 400 })) });
    await touch("touchStart", [300, 400]);
    await touch("touchMove", [200, 500]);
    await touch("touchEnd", []);
    near((await water(page)).width / whole.width, 3, 0.1);
  }));

test("zoomed views follow the leash, and their axes stay true", () =>
  withPlot({}, async (page) => {
    for (const view of VIEWS) {
      const before = await box(page, `#${view} [data-from]`);
      await page.click(`#${view} [aria-label="Zoom in"]`, { clickCount: 3 });
      near((await box(page, `#${view} [data-from]`)).width / before.width, 8, 0.01);
    }
    await page.click("#bottleneck");
    for (const view of VIEWS) {
      const [frame, dots] = [await page.locator(`#${view} .view`).boundingBox(), await box(page, `#${view} .cursor.dots`)];
      assert.ok(frame.x < dots.x && dots.x < frame.x + frame.width, view);
    }
    near((await readDot(page, "freespace"))[1], 700, 1);
  }));

test("the legend switches the map's layers", () =>
  withPlot({ input: JSON.stringify({ a: BANKS[1], b: BANKS[0] }), args: [] }, async (page) => {
    for (const [key, isShown] of [["Far slabs", false], ["Curve a", true]]) {
      const input = page.locator("#map").getByLabel(key);
      const layer = page.locator(`#map [data-key="${await input.getAttribute("value")}"]`).first();
      assert.equal(await layer.evaluate((path) => path.getClientRects().length > 0), isShown);
      await input.click();
      assert.equal(await layer.evaluate((path) => path.getClientRects().length > 0), !isShown);
    }
  }));

test("a lake, a tiny shape and another method all draw, also on a phone", async () => {
  const lake = fixture("lakes/superior.geojson");
  const [a, b] = BANKS.map((bank) => bank.map((point) => point.map((value) => value * 1e-12)));
  const plots = [
    { input: lake, args: [], width: 380 },
    { input: JSON.stringify({ a, b }), args: [] },
    { input: JSON.stringify({ a, b }), args: [], width: 320 },
    { input: lake, args: ["--method", "approx"] },
  ];
  for (const plot of plots) {
    await withPlot(plot, async (page) => {
      for (const view of VIEWS) assert.ok((await box(page, `#${view} [data-from]`)).width > 150, view);
      assert.doesNotMatch(await page.innerText("body"), /NaN|undefined|null|Infinity/);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    });
  }
});
