import { expect, onTestFinished, vi } from "vitest";
import { CLI } from "./bundle.js";
import { shop } from "./shop.js";

export const PATIENTLY = { timeout: 60_000, interval: 20 };

/** The shop under `docs --serve`, on a free port, once its first build is done. */
export async function serving(files = {}) {
  const home = shop(files);
  const child = home.exec(process.execPath, [CLI, "docs", "--serve", "--port", "0", "--no-lint"]);
  onTestFinished(async () => {
    child.kill();
    await child;
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  await vi.waitFor(() => expect(log).toContain("Watching"), PATIENTLY);
  return { ...home, child, address: /Serving (\S+)/.exec(log)![1]! };
}
