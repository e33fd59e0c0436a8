#!/usr/bin/env node
// Becomes dist/cli.cjs, the package's one `bin`.
import { join } from "node:path";
import { ChunkLoader } from "./chunk-loader.js";
import { CodeCache } from "./code-cache.js";
import { tuneEngine } from "./engine-flags.js";

const loader = new ChunkLoader(new CodeCache(join(__dirname, "cache")), tuneEngine(require));
const command = /^[a-z]+$/.exec(process.argv[2] ?? "")?.[0];

// A run that could not do its job compiled little of what the next one needs.
process.on("exit", (status) => {
  if (status < 2) loader.saveCode(command ?? "none");
});

const { run } = loader.load(join(__dirname, "chunks", "main.cjs")) as {
  run: (args: string[]) => Promise<void>;
};
void run(process.argv.slice(2));
