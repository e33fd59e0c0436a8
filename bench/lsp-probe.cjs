// Loaded into the language server and its background process. At a signal, each tells what it holds.
const { writeSync } = require("node:fs");

process.on("SIGUSR2", () => {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  writeSync(
    2,
    `probe ${process.argv.includes("--background") ? "background" : "server"} ${heapUsed + external}\n`,
  );
});
