import { chromium } from "playwright-core";
import { OFFLINE_CHROMIUM } from "../chromium.js";

export function launchChromium() {
  return chromium.launch(OFFLINE_CHROMIUM);
}
