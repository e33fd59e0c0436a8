// Loaded into each timed process, ours and the peers' alike: reports its peak memory, in kB, on descriptor 3.
process.on("exit", () =>
  process.getBuiltinModule("node:fs").writeSync(3, `${process.resourceUsage().maxRSS}\n`),
);
