// Loaded into the language server and its background process. On SIGUSR2, each prints its memory use.
const { writeSync } = require("node:fs");

process.on("SIGUSR2", () => {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  writeSync(
    2,
    `probe ${process.argv.includes("--background") ? "background" : "server"} ${heapUsed + external}\n`,
  );
});
