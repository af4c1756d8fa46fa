import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

import { PHONE, pageTest, pathOf, shows } from "./browser.js";

pageTest("it opens on the sources, sessions, logins and input", "several.html", async (page) => {
  for (const name of ["shell.pcap", "cut.pcap"]) {
    const digest = createHash("sha256")
      .update(readFileSync(pathOf(name)))
      .digest("hex");
    await shows(page, "#sources li", new RegExp(`${name}.*${digest}`));
  }
  await shows(page, "#sources .warnings", /cut\.pcap: .*cut short/);
  await shows(page, "#sessions tr", /kim\s*ok/);
  await shows(page, "#logins tr", /north\s*ok.*New loan/);
  await shows(page, "#entered tr", /F3.*Mosses/);
  assert.equal(await page.locator("#player").isVisible(), false);
  await page.locator("#filter").fill("mosses");
  await shows(page, "#sessions-count", "(1 of 2)");
});

pageTest("one of 5,000 sessions is found, and Back keeps the filter", "many.html", async (page) => {
  await shows(page, "#sessions-count", "(5,000)");
  await page.locator("#filter").fill("user4321 ok");
  await shows(page, "#sessions-count", "(1 of 5,000)");
  await shows(page, "#logins-count", "(1 of 5,000)");
  await page.locator("#sessions a").click();
  await shows(page, "#screen", "login: user4321");
  await page.goBack();
  await shows(page, "#sessions a:focus", "#4322");
  await page.locator("#filter").fill("");
  await page.locator("#sessions .more").click();
  await shows(page, "#sessions a:focus", "#21");
});

pageTest("a link to a missing session says so", "shell.html#session=7", async (page) => {
  await shows(page, "#notice", "no session 7");
  assert.equal(await page.locator("#player").isVisible(), false);
});

pageTest("nothing is cut off on a phone", "several.html#search=needle", async (page) => {
  await page.setViewportSize(PHONE);
  const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(await pageWidth(), PHONE.width);
  await page.locator("#hits a").first().click();
  assert.equal(await pageWidth(), PHONE.width);
  const tabs = await page.getByRole("tab").all();
  assert.equal(tabs.length, 4);
  for (const tab of tabs) {
    const box = await tab.boundingBox();
    assert.ok(box && box.x + box.width <= PHONE.width);
  }
});
