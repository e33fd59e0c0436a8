#!/usr/bin/env node
// The entry point, built as dist/cli.cjs. It loads the CLI's chunks with a code cache, for a fast start.
import { join } from "node:path";
import { ChunkLoader } from "./chunk-loader.js";
import { CodeCache } from "./code-cache.js";
import { tuneEngine } from "./engine-flags.js";

const command = /^[a-z]+$/.exec(process.argv[2] ?? "")?.[0];
const isImport = command === "import";
// Cached code holds only for the V8 flags that it was made with, so an import has a cache of its own.
const cache = new CodeCache(join(__dirname, "cache"), isImport ? "-import" : "");
const loader = new ChunkLoader(cache, tuneEngine(require, isImport));

// A run that ends with exit code 2 or more compiled little of what the next run needs, so its code is not
// saved.
process.on("exit", (status) => {
  if (status < 2) loader.saveCode(command ?? "none");
});

const { run } = loader.load(join(__dirname, "chunks", "main.cjs")) as {
  run: (args: string[]) => Promise<void>;
};
void run(process.argv.slice(2));
