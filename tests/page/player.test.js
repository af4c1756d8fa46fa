import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { pageTest, pathOf, shows, tabTo } from "./browser.js";

/** @import { Page } from "playwright-core" */

/**
 * @param {Page} page
 * @returns {Promise<number>}
 */
function fontSize(page) {
  return page
    .locator("#screen")
    .evaluate((screen) => parseFloat(getComputedStyle(screen).fontSize));
}

pageTest("keys step through the frames", "library.html#session=1&frame=3", async (page) => {
  await shows(page, "#position", "frame 3 of 7");
  await page.keyboard.press("ArrowRight");
  await shows(page, "#screen", "Mosses");
  await shows(page, "#cause", "sent with F3");
  await shows(page, "#panel [aria-current]", /New loan.*F3/);
  await page.keyboard.press("End");
  await shows(page, "#position", "frame 7 of 7");
  await page.keyboard.press("Home");
  await shows(page, "#position", "frame 1 of 7");
});

pageTest("the keyboard alone leads everywhere", "shell.html", async (page) => {
  await tabTo(page, "#1");
  await page.keyboard.press("Enter");
  await tabTo(page, "kim");
  // A list's first entry must let Tab go on, and leave Ctrl-C to the browser.
  const isCopyAllowed = await page.evaluate(() => {
    const options = { key: "c", ctrlKey: true, bubbles: true, cancelable: true };
    return document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", options));
  });
  assert.equal(isCopyAllowed, true);
  await tabTo(page, "list");
  await page.keyboard.press("Enter");
  await shows(page, "#screen", "needle two");
  await shows(page, "#panel a:focus", "list");

  await tabTo(page, "Timeline");
  await page.keyboard.press("Space");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await shows(page, ".event.marked", /client\s*data\s*"w"/);

  await page.keyboard.press("/");
  await page.keyboard.type("wide");
  await page.keyboard.press("Enter");
  await shows(page, "#screen", "$ wide");
  await page.keyboard.press("Escape");
  await page.keyboard.press("o");
  await shows(page, "#sessions", "kim");
});

pageTest("a finding leads to its event and its packet", "faulty.html#session=1", async (page) => {
  const findings = readFileSync(pathOf("findings.jsonl"), "utf8").trim().split("\n");
  for (const index of [findings.length - 2, 0]) {
    const { packet, rule, from } = JSON.parse(findings[index]);
    await page.locator("#findings-tab").click();
    await page.locator("#panel a").nth(index).click();
    await shows(page, ".about", new RegExp(`${rule}.*packet ${packet}`));
    const marked = page.locator(".event.marked");
    assert.equal(await marked.locator(".packet").textContent(), String(packet));
    await shows(page, ".event.marked", from);
    const [row, view] = [await marked.boundingBox(), await page.locator(".timeline").boundingBox()];
    assert.ok(row && view && row.y >= view.y && row.y + row.height <= view.y + view.height);
  }
  await page.goBack();
  await shows(page, "[aria-selected=true]", "Findings");
});

pageTest(
  "a command stops the playing, and shows late output",
  "shell.html#session=1",
  async (page) => {
    await page.locator("#play").click();
    await shows(page, "#play", "Pause");
    await page.locator("#panel a", { hasText: "slow" }).click();
    assert.equal(await page.locator("#play").textContent(), "Play");
    const screen = await page.locator("#screen").textContent();
    assert.match(screen ?? "", /late output\$\s*$/);
  },
);

pageTest("a wide screen has the room, and can be zoomed", "wide.html#session=1", async (page) => {
  const fitted = await fontSize(page);
  assert.ok(fitted >= 14, `${fitted} px`);
  await page.keyboard.press("+");
  assert.ok((await fontSize(page)) > fitted);
  await page.locator("#zoom-fit").click();
  assert.equal(await fontSize(page), fitted);
});

pageTest("the screen keeps its background in print", "shell.html#session=1", async (page) => {
  await page.emulateMedia({ media: "print" });
  const adjustment = await page
    .locator("#stage")
    .evaluate((stage) => getComputedStyle(stage).getPropertyValue("print-color-adjust"));
  assert.equal(adjustment, "exact");
});

pageTest("an encrypted session says that it is", "encrypted.html#session=1", async (page) => {
  await shows(page, "#stage", "encrypted");
  await shows(page, "#panel", "cannot be read");
});
