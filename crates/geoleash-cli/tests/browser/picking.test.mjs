// Picking a section, and what the page says of it.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  UTM, assertPicked, box, features, fixture, middleOnMap, near, number, pixelAt, readDot, readOut, ticks, water, withPlot,
} from "./browser.mjs";

const width = (section) => section.properties.width;
const zoomIn = (page, view, clickCount) => page.click(`#${view} [aria-label="Zoom in"]`, { clickCount });

test("the pointer picks sections on the map and the profile, with the widths that `sections` gives", () =>
  withPlot({}, async (page) => {
    const sections = features("sections", {});
    // The widest is between two of them, and takes a step of the slider.
    await page.click("#widest");
    const [, widest] = await readOut(page);
    assert.ok(new Set(sections.map(width)).size > 4);
    for (const section of sections.filter((section, k) => k % 12 === 0 || width(section) > 101)) {
      await page.mouse.move(...(await middleOnMap(page, section)));
      await assertPicked(page, section);
      assert.equal(await page.textContent("#map .tip b"), await page.textContent("#leash"));
      near(Number(await page.inputValue("#walk")), section.properties.index + (section.properties.station > widest), 0);
      near((await readDot(page, "freespace"))[0], section.properties.station_a, 8);
    }
    for (const section of [sections[3], sections[35]]) {
      await page.mouse.move(...(await pixelAt(page, "profile", section.properties.station + 4)));
      await assertPicked(page, section);
      const [leash, [x]] = [await box(page, "#map .cursor.line"), await middleOnMap(page, section)];
      near(leash.x + leash.width / 2, x, 1);
    }
  }));

test("the arrow keys work from the start, and go through every section of a lake in degrees or a channel in feet", async () => {
  for (const plot of [{ input: fixture("lakes/baikal.geojson"), args: ["--count", "12"] }, { args: ["--crs", "2263", "--count", "12"] }]) {
    await withPlot(plot, async (page) => {
      const line = features("centerline", { ...plot, args: plot.args.slice(0, -2) })[0].properties;
      for (let k = 0; k < 2; k++) await page.keyboard.press("Shift+ArrowLeft");
      for (const section of features("sections", plot)) {
        // Only the widest and the narrowest come between them.
        for (let read; (read = await readOut(page))[1] < section.properties.station * (1 - 5e-6); ) {
          near(Math.min(...[line.max_width, line.min_width].map((extreme) => Math.abs(read[0] / extreme - 1))), 0, 5e-4);
          await page.keyboard.press("ArrowRight");
        }
        await assertPicked(page, section);
        const [along] = await readDot(page, "freespace");
        const unit = (await page.textContent("#freespace .under")).includes("(km)") ? 1000 : 1;
        near(along * unit, section.properties.station_a, 3 * unit);
        await page.keyboard.press("ArrowRight");
      }
    });
  }
});

test("a click holds a section, which comes back when the pointer has only passed over others", () =>
  withPlot({}, async (page) => {
    const sections = features("sections", {});
    await page.mouse.click(...(await middleOnMap(page, sections[5])));
    await page.mouse.move(...(await middleOnMap(page, sections[20])));
    await assertPicked(page, sections[20]);
    await page.hover("h1");
    await assertPicked(page, sections[5]);
  }));

test("picking does not move a zoomed map", () =>
  withPlot({}, async (page) => {
    const sections = features("sections", {});
    await zoomIn(page, "map", 3);
    const zoomed = await water(page);
    await page.mouse.move(...(await middleOnMap(page, sections[14])));
    await assertPicked(page, sections[14]);
    await page.keyboard.press("ArrowLeft");
    await assertPicked(page, sections[13]);
    await page.mouse.click(...(await pixelAt(page, "profile", sections[45].properties.station)));
    await page.keyboard.press("ArrowRight");
    await assertPicked(page, sections[46]);
    assert.deepEqual(await water(page), zoomed);
  }));

test("the header goes to the widest section, and to the narrowest that is not in a taper", () => {
  const plot = { input: fixture("lakes/baikal.geojson"), args: [] };
  return withPlot(plot, async (page) => {
    const sections = features("sections", plot);
    const line = features("centerline", plot)[0].properties;
    for (const [id, extreme] of [["#widest", line.max_width], ["#narrowest", line.min_width]]) {
      near(number(await page.textContent(id)) * 1000, extreme, 50);
      await page.click(id);
      const read = await readOut(page);
      near(read[0], extreme, 2e-5 * extreme + 0.5);
      // The lake's tapers are less than 100 km long.
      near(read[1], line.length / 2, line.length / 2 - 100_000);
      await page.keyboard.press("ArrowLeft");
      await assertPicked(page, sections.findLast((section) => section.properties.station < read[1]));
      await page.keyboard.press("ArrowRight");
      assert.deepEqual(await readOut(page), read);
    }
    assert.ok(width(sections[1]) < (await readOut(page))[0]);
    for (const word of ["Section", "Station", "Leash", "Bottleneck", "Fréchet distance", "Free space", "Slabs"]) {
      assert.ok(await page.locator("dt", { hasText: word }).isVisible(), word);
    }
  });
});

test("the peak of the profile can be pointed at, and is the widest section", () =>
  withPlot({ args: [...UTM, "--count", "5"] }, async (page) => {
    const { max_width } = features("centerline", {})[0].properties;
    assert.ok(Math.max(...features("sections", { args: [...UTM, "--count", "5"] }).map(width)) < 0.95 * max_width);
    near(number(await page.textContent("#widest")), max_width, 0.5);
    await page.mouse.move(...(await pixelAt(page, "profile", 700)));
    near((await readOut(page))[0], max_width, 0.05);
  }));

test("the profile's width axis follows the zoom", () =>
  withPlot({}, async (page) => {
    const highest = async () => Math.max(...(await ticks(page, "profile")).filter((t) => t.axis === "y").map((t) => t.value));
    assert.ok((await highest()) >= 200);
    await zoomIn(page, "profile", 3);
    assert.ok((await highest()) < 110);
    near((await readDot(page, "profile"))[1], 100, 0.1);
    await page.click("#widest");
    near((await readDot(page, "profile"))[1], (await readOut(page))[0], 1);
    assert.ok((await highest()) > 110);
  }));

test("the legend counts the sections that are drawn", async () => {
  for (const count of [2000, 40_000]) {
    await withPlot({ args: [...UTM, "--count", String(count)] }, async (page) => {
      const label = page.locator("#map label", { hasText: "Sections" });
      const key = await label.locator("input").getAttribute("value");
      const drawn = () =>
        page.locator(`#map [data-key="${key}"]`).evaluateAll((paths) =>
          paths.filter((path) => path.getClientRects().length).reduce((sum, path) => sum + path.getAttribute("d").split("M").length - 1, 0),
        );
      const note = async () => `(${(await drawn()).toLocaleString("en")} of ${count.toLocaleString("en")} drawn)`;
      assert.ok((await drawn()) < 300);
      assert.equal(await label.locator("small").textContent(), await note());
      for (let k = 0; k < 3; k++) await zoomIn(page, "map", 3);
      assert.equal(await label.locator("small").textContent(), count === 2000 ? "(drawn in full)" : await note());
      assert.equal(await drawn(), count === 2000 ? 2000 : 10_000);
    });
  }
});

test("after Back, the controls agree with the views", () =>
  withPlot({}, async (page) => {
    const sections = features("sections", {});
    await page.locator("#map").getByLabel("Centerline").click();
    await page.click("#bottleneck");
    await page.fill("#walk", "40");
    await page.goto(`${page.url()}?elsewhere`);
    await page.goBack();
    // A browser restores controls some time after the page has loaded.
    await page.waitForTimeout(300);
    if ((await page.inputValue("#track")) === "Sections") await assertPicked(page, sections[await page.inputValue("#walk")]);
    else assert.deepEqual([await page.inputValue("#walk"), await page.textContent("#leash")], ["40", "Leash 100 m"]);
    const input = page.locator("#map").getByLabel("Centerline");
    const layer = page.locator(`#map [data-key="${await input.getAttribute("value")}"]`);
    assert.equal(await layer.evaluate((path) => path.getClientRects().length > 0), await input.isChecked());
  }));

for (const [name, width, height] of [["upright", 375, 667], ["on its side", 667, 330], ["large and on its side", 932, 400]]) {
  test(`on a phone ${name}, the slider is in view, the page scrolls, and a finger can hit everything`, () =>
    withPlot({ width, height, isMobile: true }, async (page) => {
      const assertSliderInView = async () => {
        for (const id of ["#walk", "#leash", "#place"]) {
          const at = await page.locator(id).boundingBox();
          assert.ok(at.x >= 0 && at.x + at.width <= width && at.y >= 0 && at.y + at.height <= height, id);
        }
      };
      await assertSliderInView();
      for (const target of await page.locator("button, select, #walk, #map label").all()) {
        const at = await target.boundingBox();
        assert.ok(Math.min(at.width, at.height) >= 44, await target.evaluate((element) => element.outerHTML));
      }
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

      await page.locator("#map").evaluate((element) => element.scrollIntoView());
      const scrolled = await page.evaluate(() => scrollY);
      const section = features("sections", {})[20];
      const [x, y] = await middleOnMap(page, section);
      await page.touchscreen.tap(x, y);
      await assertPicked(page, section);

      const input = await page.context().newCDPSession(page);
      const touch = (type, touchPoints) => input.send("Input.dispatchTouchEvent", { type, touchPoints });
      await touch("touchStart", [{ x: x + 50, y }]);
      for (let up = 20; up <= 100; up += 20) await touch("touchMove", [{ x: x + 50, y: y - up }]);
      await touch("touchEnd", []);
      await page.waitForFunction((scrolled) => scrollY > scrolled + 50, scrolled);
      await assertPicked(page, section);
      await assertSliderInView();
    }));
}
