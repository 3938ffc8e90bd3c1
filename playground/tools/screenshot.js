// Takes docs/playground.png. Run `playground/build` first.

import { join } from "node:path";
import { launch } from "./chromium.js";
import { root } from "./paths.js";
import { serve } from "./server.js";

const EXAMPLE = "Lists that share their pairs";
/** How far through the run the picture is. */
const PROGRESS = 0.85;

const { server, url } = await serve(0);
const browser = await launch();
try {
  const page = await browser.newPage({
    viewport: { width: 1366, height: 768 },
    reducedMotion: "reduce",
  });
  await page.goto(url);
  await page.click("#examples");
  await page.getByRole("button", { name: EXAMPLE }).click();
  await page.click("#test");
  await page.locator(".verdict").first().waitFor();
  await page.click("#visualize");
  const slider = page.frameLocator("iframe").locator("#slider");
  await page.frameLocator("iframe").locator("#sentence:not(:empty)").waitFor();
  await slider.fill(String(Math.round(PROGRESS * Number(await slider.getAttribute("max")))));
  await slider.blur();
  await page.mouse.move(700, 10);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: join(root, "docs", "playground.png") });
} finally {
  await browser.close();
  server.close();
}
