// `node scripts/install.js FOLDER...` installs each folder's locked packages, unless that is done already.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const TRIES = 5;
/** npm's codes for faults worth a retry: a dropped connection, a busy registry, a damaged or stale cache. */
const PASSING_FAULT =
  /\b(ECONN\w+|E\w*TIME\w*OUT|EAI_AGAIN|ENOTFOUND|E(NET|HOST)UNREACH|EPIPE|ERR_SOCKET\w+|FETCH_ERROR|E(408|429|5\d\d)|EINTEGRITY|ETARGET)\b|npm (error|ERR!) network/;

// Unlike `npm ci`, this command keeps what a failed try has installed. It follows the lock file all the same.
// The first four flags undo the settings of an npm that runs `prepare` for a global install or a dry run.
const INSTALL =
  "npm install --global=false --location=project --prefix=. --dry-run=false --no-save --include=dev --ignore-scripts --no-audit --no-fund";

async function install(folder) {
  const stamp = join(folder, "node_modules", ".installed-lock");
  const lock = createHash("sha256")
    .update(readFileSync(join(folder, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  rmSync(stamp, { force: true });
  let cache = "--prefer-offline";
  for (let tries = 1; ; tries++) {
    // Standard output is kept free for `npm pack`, which prints the tarball's name there.
    const { status, stderr } = spawnSync(`${INSTALL} ${cache}`, {
      cwd: folder,
      shell: true,
      encoding: "utf8",
      stdio: ["ignore", 2, "pipe"],
    });
    process.stderr.write(stderr);
    if (status === 0) return writeFileSync(stamp, lock);
    if (tries === TRIES || !PASSING_FAULT.test(stderr)) process.exit(1);
    if (stderr.includes("ETARGET")) cache = "--prefer-offline=false --prefer-online";
    console.error(`Trying again: ${tries + 1} of ${TRIES}.`);
    await setTimeout(1000 * (tries - 1) ** 2);
  }
}

for (const folder of process.argv.slice(2)) await install(folder);
