// `node tools/consumers/picture.js FOLDER FILE` takes the README's picture from the example's pages.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./browser.js";

const [folder, path] = process.argv.slice(2);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1120, height: 688 }, deviceScaleFactor: 1.25 });
await page.goto(`${pathToFileURL(resolve(folder, "dictionary.html"))}#printOptions`);
await page.screenshot({ path });
await browser.close();
