// Starts VS Code on this machine's loopback address, with the packed extension and no gallery, and opens it in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { OFFLINE_CHROMIUM } from "../chromium.js";
import { CODE_SERVER, NODE } from "./paths.js";

const OFFLINE = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];

/** All of its state goes into the folder `home`. */
export async function launchVsCode({ vsix, home, settings }) {
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const args = [join(CODE_SERVER, "out/node/entry.js"), "--user-data-dir", join(home, "data")];
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(
    join(home, "data/User/settings.json"),
    JSON.stringify({ "telemetry.telemetryLevel": "off", ...settings }),
  );
  execFileSync(NODE, [...args, "--install-extension", vsix], { env });
  const server = spawn(NODE, [...args, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...OFFLINE], {
    env,
    detached: true,
  });
  const ended = once(server, "exit");
  let printed = "";
  const address = await new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (text) => {
        const [found] = /http:\/\/127\.0\.0\.1:\d+\//.exec((printed += text)) ?? [];
        if (found) resolve(found);
      });
    ended.then(() => reject(new Error(`code-server ended:\n${printed}`)));
  });
  /** The extension hosts and the language servers are in its process group. */
  const stopServer = () => (process.kill(-server.pid, "SIGKILL"), ended);
  const browser = await chromium
    .launch(OFFLINE_CHROMIUM)
    .catch(async (error) => (await stopServer(), Promise.reject(error)));
  return { address, browser, stop: () => browser.close().finally(stopServer) };
}
