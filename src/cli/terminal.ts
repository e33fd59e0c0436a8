import { relative } from "node:path";
import { messageOf } from "../findings/cannot-run.js";
import { printable } from "../findings/formats/printable.js";

export const EXIT = { done: 0, findings: 1, cannotRun: 2 } as const;

/** Sets the exit status, keeping the worst. `process.exit` would cut off output that a pipe still holds. */
export function exitWith(status: number): void {
  process.exitCode = Math.max(status, Number(process.exitCode ?? 0));
}

/** Writes a result to standard output, unchanged. */
export function print(text: string | Uint8Array): void {
  process.stdout.write(text);
}

/** Writes a line of progress or a summary to standard error. */
export function say(line: string): void {
  process.stderr.write(`${printableLines(line)}\n`);
}

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** A path as the user would type it. */
export function shown(path: string): string {
  return relative(process.cwd(), path) || ".";
}

/** Escapes the characters that could steer a terminal, but keeps line ends. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/**
 * Handles errors of the output streams: a reader such as `head` may leave early, but a full disk is a
 * failure.
 */
export function handleStreamErrors(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || error.code === "ECONNRESET") return;
    say(`ebnf-openapi: Cannot write to standard output: ${messageOf(error)}.`);
    exitWith(EXIT.cannotRun);
  });
}
