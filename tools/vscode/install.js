// Installs what VS Code itself needs. code-server's own install script would build every native module, and some of
// those download files.
import { execSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { CODE_SERVER, NODE } from "./paths.js";

const vscode = join(CODE_SERVER, "lib/vscode");
const env = {
  ...process.env,
  PATH: dirname(NODE) + delimiter + process.env.PATH,
  // With Node's headers at hand, node-gyp downloads none.
  npm_config_nodedir: dirname(dirname(NODE)),
};
const npm = (command, cwd) => execSync(`npm ${command}`, { cwd, env, stdio: "inherit" });

for (const folder of [vscode, join(vscode, "extensions")])
  npm("install --omit=dev --ignore-scripts --no-audit --no-fund", folder);
npm("rebuild @vscode/spdlog @vscode/native-watchdog", vscode);
