// Loaded into each timed process: reports its peak memory, in kB, on file descriptor 3.
process.on("exit", () =>
  process.getBuiltinModule("node:fs").writeSync(3, `${process.resourceUsage().maxRSS}\n`),
);
