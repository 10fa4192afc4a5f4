// The page of sections over a floodplain, with their ground.

import assert from "node:assert/strict";
import { test } from "node:test";
import { EAST, NORTH, UTM, box, features, near, number, pixelAt, readDot, ticks, water, withPlot, written } from "./browser.mjs";

const points = (list) => list.map(([x, y]) => `${EAST + x} ${NORTH + y}`).join(",");
// A river of 1,000 by 100 that flows east, in a floodplain that reaches 400 to its left and 200 to its right.
const RIVER = `MULTILINESTRING ((${points([[0, 100], [1000, 100]])}), (${points([[0, 0], [1000, 0]])}))`;
const FLOOD = `POLYGON ((${points([[-50, -200], [1050, -200], [1050, 500], [-50, 500], [-50, -200]])}))`;
const height = (x, y) => 100 - x / 100 + Math.abs(y - 45) / 20;
const GAP = [300, 350];

/** A TIFF of floats in one strip, with pixels of 10 m from (-100, 600) on, and no-data in the gap. */
function dem() {
  const [columns, rows, start] = [120, 90, 128];
  const tags = [[256, columns], [257, rows], [258, 32], [262, 1], [273, start], [279, 4 * columns * rows], [339, 3]];
  const file = Buffer.alloc(start + 4 * columns * rows);
  file.write("II*\0\x08\0\0\0");
  file.writeUInt16LE(tags.length, 8);
  tags.forEach(([tag, value], i) => [tag + (4 << 16), 1, value].forEach((word, k) => file.writeUInt32LE(word, 10 + 12 * i + 4 * k)));
  for (let i = 0; i < columns * rows; i++) {
    const [x, y] = [-95 + 10 * (i % columns), 595 - 10 * Math.floor(i / columns)];
    file.writeFloatLE(GAP[0] < y && y < GAP[1] ? NaN : height(x, y), start + 4 * i);
  }
  written("dem.tfw", [10, 0, 0, -10, EAST - 95, NORTH + 595].join("\n"));
  return written("dem.tif", file);
}

const model = () => ({ input: RIVER, args: [...UTM, "--spacing", "100", "--floodplain", written("flood.wkt", FLOOD), "--dem", dem()] });

/** Clicks the section at this station far out on its left wing, and gives its feature. */
async function pickOnWing(page, plot, station) {
  const section = features("sections", plot).find(({ properties }) => Math.abs(properties.station - station) < 1);
  const [[x, y], shape] = [section.geometry.coordinates[2], await water(page)];
  const scale = shape.width / 1000;
  await page.mouse.click(shape.x + (x - EAST) * scale, shape.y + (NORTH + 100 - y) * scale);
  return section;
}

test("a section is picked on its wing, and its ground has its heights, its banks and its gap", () => {
  const plot = model();
  return withPlot(plot, async (page) => {
    assert.ok(await page.locator("#map").getByLabel("Floodplain").isChecked());
    for (const station of [700, 400]) {
      const { properties } = await pickOnWing(page, plot, station);
      near(number(await page.textContent("#place")), station, 0.01);
      const [mark, shape] = [await box(page, "#map .cursor.line"), await water(page)];
      near(mark.height / shape.height, 7, 0.02);
      near(number(await page.textContent("#ground .legend")), properties.z_min, 0.01);

      const at = async (offset) => (await pixelAt(page, "ground", offset))[0];
      const banks = await box(page, "#ground .banks");
      near(banks.x, await at(properties.left_bank), 1);
      near(banks.x + banks.width, await at(properties.right_bank), 1);
      assert.equal((await page.getAttribute("#ground .graph", "d")).split("M").length - 1, 2);

      // In the gap the pointer finds the nearest ground that is known.
      for (const [pointed, expected] of [[5, 0], [160, 500 - GAP[1]], [695, 700]]) {
        await page.mouse.move(...(await pixelAt(page, "ground", pointed)));
        const [offset, z] = await readDot(page, "ground");
        near(offset, expected, 11);
        near(z, height(station, 500 - offset), 0.3);
        near(number(await page.textContent("#ground .tip b")), z, 0.1);
      }
    }
  });
});

test("the ground zooms along its line, and a leash has none", () =>
  withPlot(model(), async (page) => {
    const whole = await ticks(page, "ground");
    await page.locator("#ground").getByLabel("Zoom in").click();
    assert.notDeepEqual(await ticks(page, "ground"), whole);
    await page.click("#bottleneck");
    assert.equal(await page.textContent("#ground h2"), "No ground under this line");
    assert.equal(await page.locator("#ground .graph").count(), 0);
    await page.locator("#ground .view").click();
  }));

test("on a phone the ground is right under the map, and without a DEM there is none", async () => {
  await withPlot({ ...model(), width: 375, height: 667, isMobile: true }, async (page) => {
    const [map, ground, profile] = await Promise.all(["#map", "#ground", "#profile"].map((id) => page.locator(id).boundingBox()));
    assert.ok(ground.width > 340 && map.y + map.height <= ground.y && ground.y + ground.height <= profile.y);
  });
  await withPlot({ input: RIVER, args: [...UTM, "--extend", "150"] }, async (page) => {
    assert.equal(await page.locator("#ground").count(), 0);
    near((await box(page, "#map .cursor.line")).height / (await water(page)).height, 4, 0.02);
  });
});
