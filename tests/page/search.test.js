import assert from "node:assert/strict";

import { pageTest, shows } from "./browser.js";

/** @import { Page } from "playwright-core" */

/**
 * Each as its column, its row and its width.
 * @param {Page} page
 * @returns {Promise<string[]>}
 */
function highlights(page) {
  return page
    .locator("#screen .match")
    .evaluateAll((boxes) =>
      boxes.map(({ style }) =>
        ["--x", "--y", "width"].map((name) => parseInt(style.getPropertyValue(name))).join(" "),
      ),
    );
}

pageTest("each matching line is listed once", "shell.html#session=1", async (page) => {
  await page.locator("#search").fill("NEEDLE");
  await shows(page, "#matches-tab", "(4)");
  assert.deepEqual(await page.locator("#panel code").allTextContents(), [
    "needle one",
    "needle two",
    `${".".repeat(77)}needle`,
    "漢字 needle",
  ]);
  await page.locator("#panel a").last().click();
  const wrapped = ["77 8 3", "0 9 3"];
  assert.deepEqual(await highlights(page), ["0 5 6", "0 6 6", ...wrapped, "5 11 6"]);
});

pageTest("Back returns from the second hit to the first", "shell.html#session=1", async (page) => {
  await page.locator("#search").fill("needle");
  await page.locator("#panel a", { hasText: "needle one" }).click();
  const first = (await page.locator("#position").textContent()) ?? "";
  await page.locator("#panel a", { hasText: "漢字" }).click();
  assert.notEqual(await page.locator("#position").textContent(), first);
  await page.goBack();
  await shows(page, "#position", first);
  await shows(page, "#panel [aria-current]", "needle one");
});

pageTest("a hit in another session brings that one's counts", "several.html", async (page) => {
  await page.locator("#sessions tr", { hasText: "kim" }).locator("a").click();
  await shows(page, "#steps-tab", "(7)");
  await page.locator("#search").fill("mosses");
  await page.locator("#panel a", { hasText: "Mosses" }).first().click();
  await shows(page, "#steps-tab", "(3)");
});
