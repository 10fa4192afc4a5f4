// The pages of a shape with islands and of a network.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertPicked, features, middleOnMap, near, number, pixelAt, readDot, ticks, withPlot } from "./browser.mjs";

// A river of 1,000 by 100, with an islet that is 15 wide and a branch that widens from 40 to 60.
const RIVER = "POLYGON ((0 0, 1000 0, 1000 100, 520 100, 530 450, 470 450, 480 100, 0 100, 0 0), (190 70, 230 70, 230 85, 190 85, 190 70))";

test("a section across an island also gives its wet width", () => {
  const plot = { input: RIVER, args: ["--spacing", "20"] };
  return withPlot(plot, async (page) => {
    const section = features("sections", plot).find(({ properties }) => properties.wet_parts === 2);
    await page.mouse.move(...(await middleOnMap(page, section, [0, 1000, 450])));
    await assertPicked(page, section);
    near(number((await page.textContent("#leash")).split("wet")[1]), section.properties.wet_width, 0.01);
    assert.ok(await page.locator("#map").getByLabel("1 island").isChecked());
  });
});

test("a section of any channel can be picked, and brings that channel's profile", async () => {
  const sections = features("sections", { input: RIVER, args: ["--channels", "all"] });
  const of = (channel) => sections.filter(({ properties }) => properties.channel === channel);
  for (const plot of [{ args: ["--channels", "all"] }, { command: "channels", args: [] }]) {
    await withPlot({ input: RIVER, ...plot }, async (page) => {
      assert.equal(await page.locator("#map").getByLabel("Sections").isChecked(), !plot.command);
      for (const [channel, heading] of [[1, "Profile of channel 1"], [0, "Profile of the main channel"]]) {
        await page.mouse.click(...(await middleOnMap(page, of(channel)[40], [0, 1000, 100])));
        await assertPicked(page, of(channel)[40]);
        assert.equal(await page.textContent("#profile h2"), heading);
        assert.match(await page.inputValue("#track"), new RegExp(`^Channel ${channel}:`));
        const [station, width] = await readDot(page, "profile");
        near(station, of(channel)[40].properties.station, 2);
        near(width, of(channel)[40].properties.width, 0.5);
        await page.keyboard.press("ArrowRight");
        await assertPicked(page, of(channel)[41]);
        await page.mouse.move(...(await pixelAt(page, "profile", of(channel)[7].properties.station)));
        await assertPicked(page, of(channel)[7]);
      }
    });
  }
});

test("the list of channels gives each one's length and width", () => {
  const channels = features("channels", { input: RIVER, args: [] });
  return withPlot({ command: "channels", input: RIVER, args: [] }, async (page) => {
    const listed = await page.locator("#track option").allTextContents();
    assert.equal(listed.length, 2);
    channels.forEach(({ properties: { length, mean_width } }, channel) => {
      const [, long, wide] = listed[channel].match(/: (.*) long, (.*) wide/);
      near(number(long), length, 5e-3 * length);
      near(number(wide), mean_width, 5e-3 * mean_width);
    });
  });
});

test("pointing at another channel keeps the zoom of a profile", () => {
  const plot = { input: RIVER, args: ["--channels", "all"] };
  const sections = features("sections", plot);
  const [main, branch] = [0, 1].map((channel) => sections.filter(({ properties }) => properties.channel === channel)[40]);
  return withPlot(plot, async (page) => {
    await page.mouse.click(...(await middleOnMap(page, main, [0, 1000, 100])));
    const whole = await ticks(page, "profile");
    await page.locator("#profile").getByLabel("Zoom in").click({ clickCount: 2 });
    const zoomed = await ticks(page, "profile");
    assert.notDeepEqual(zoomed, whole);
    await page.mouse.move(...(await middleOnMap(page, branch, [0, 1000, 100])));
    assert.equal(await page.textContent("#profile h2"), "Profile of channel 1");
    await page.mouse.move(1, 1);
    await assertPicked(page, main);
    assert.deepEqual(await ticks(page, "profile"), zoomed);
  });
});

test("on a phone the two views of a network are as wide as the screen allows, and do not overlap", async () => {
  for (const [width, height] of [[375, 667], [844, 340]]) {
    await withPlot({ input: RIVER, args: ["--channels", "all"], width, height, isMobile: true }, async (page) => {
      const [map, profile] = await Promise.all(["#map", "#profile"].map((id) => page.locator(id).boundingBox()));
      assert.ok(map.width > 340 && profile.width > 340);
      assert.ok(width < height ? map.y + map.height <= profile.y : map.x + map.width <= profile.x);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    });
  }
});
