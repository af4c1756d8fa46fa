// Opens the pages that `tests/cli/page.rs` has exported into the folder named by PAGES.

import assert from "node:assert/strict";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

export const DESKTOP = { width: 1360, height: 850 };
export const PHONE = { width: 360, height: 740 };

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});
after(() => browser.close());

/**
 * @param {string} name
 * @returns {string}
 */
export function pathOf(name) {
  return path.join(process.env.PAGES ?? assert.fail("PAGES names no folder"), name);
}

/**
 * A test of one page, which must also raise no error.
 * @param {string} name
 * @param {string} address a page's file, perhaps with a fragment
 * @param {(page: Page) => Promise<void>} body
 */
export function pageTest(name, address, body) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: DESKTOP });
    /** @type {string[]} */
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => errors.push(message.text()));
    const [file, fragment = ""] = address.split("#");
    await page.goto(`${pathToFileURL(pathOf(file))}#${fragment}`);
    await body(page);
    await page.close();
    assert.deepEqual(errors, []);
  });
}

/**
 * Waits until a visible element has this text.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} text
 */
export async function shows(page, selector, text) {
  await page.locator(selector, { hasText: text }).first().waitFor();
}

/**
 * Presses Tab until an element with this text has the focus.
 * @param {Page} page
 * @param {string} text
 */
export async function tabTo(page, text) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    const focused = page.locator("a:focus, button:focus", { hasText: text });
    if (await focused.count()) return;
  }
  assert.fail(`Tab does not reach ${text}`);
}
