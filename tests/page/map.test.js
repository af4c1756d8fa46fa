import assert from "node:assert/strict";

import { PHONE, pageTest, shows, tabTo } from "./browser.js";

pageTest("the map has a picture of each screen, and arrows", "depot.html", async (page) => {
  await page.locator("#to-map").click();
  await shows(page, "#map-facts", "7 screens and 16 steps");
  await shows(page, ".level .card", /MAIN MENU 11×.*New order.*Option=1 ENTER → 4\. PARTS DEPOT/s);
  assert.equal(await page.locator(".level .picture .screen").count(), 7);
  // Six lead down, and four lead back.
  await page.locator("#arrows path").nth(9).waitFor({ state: "attached" });
  assert.equal(await page.locator("#arrows path.back").count(), 4);
});

pageTest("a screen leads to its frames, and Back returns", "depot.html#map=all", async (page) => {
  await tabTo(page, "In stock");
  await page.keyboard.press("Enter");
  await shows(page, "#map-name", "4. PARTS DEPOT - PARTS LIST");
  await shows(page, "#screen-example tr", /Sel \(5 rows\)/);
  await shows(page, "#screen-tables h2", "Frames (7)");
  await page.getByRole("link", { name: "#1, frame 7" }).click();
  await shows(page, "#screen", "Page 2 of 2");
  await page.goBack();
  await shows(page, "#map-name:focus", "PARTS LIST");
  await page.locator("#search").fill("castor");
  await shows(page, "#hits", "Castor");
});

pageTest("a link to a missing screen says so", "shell.html#map=99", async (page) => {
  await shows(page, "#notice", "no screen 99");
  await shows(page, ".level .card", /Password:.*<secret>/s);
});

pageTest("the map fits a phone", "depot.html#map=all", async (page) => {
  await page.setViewportSize(PHONE);
  const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(await pageWidth(), PHONE.width);
  await page.locator(".front").nth(1).click();
  await shows(page, "#screen-tables", "Option=2");
  assert.equal(await pageWidth(), PHONE.width);
});
