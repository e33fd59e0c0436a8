// The stack traces and timings that are printed when EBNF_OPENAPI_DEBUG is set.
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { posix } from "node:path";
import { isRegularFile } from "../io/read.js";
import { memo } from "../json/collections.js";
import { say } from "./terminal.js";

/** An error's stack, with each place in a bundle turned into its source file and line. */
export function sourceStack(error: unknown): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const maps = new Map<string, SourceMap>();
  return stack.replace(
    /(?<=at (?!.*\()(?:async )?|\()((?!async )[^\n()]+\.cjs):(\d+):(\d+)/g,
    (place, file: string, line: string, column: string) => {
      if (!isRegularFile(`${file}.map`)) return place;
      const map = memo(maps, file, () => new SourceMap(JSON.parse(readFileSync(`${file}.map`, "utf8"))));
      const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
      if (!("originalSource" in entry)) return place;
      return `${posix.join("dist/chunks", entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
    },
  );
}

/** Prints how long each stage has taken since the last call. */
export function sayTimes(): void {
  for (const { name, duration } of performance.getEntriesByType("measure"))
    say(`debug: ${name} ${Math.round(duration)} ms`);
  performance.clearMeasures();
}
