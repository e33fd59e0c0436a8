import { relative } from "node:path";
import { messageOf } from "../findings/cannot-run.js";
import { printable } from "../findings/formats/printable.js";

export const EXIT = { done: 0, findings: 1, cannotRun: 2 } as const;

/** Keeps the worst status. `process.exit` is never called: it would cut off output that a pipe still holds. */
export function exitWith(status: number): void {
  process.exitCode = Math.max(status, Number(process.exitCode ?? 0));
}

/** Results go to standard output, as they are. */
export function print(text: string | Uint8Array): void {
  process.stdout.write(text);
}

/** Progress and summaries go to standard error, a line at a time. */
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

/** Text that may quote the user's own, with nothing left in it that could steer a terminal. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** A reader that leaves early, such as `head`, is no fault; a full disk behind `>` is one. */
export function handleStreamErrors(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || error.code === "ECONNRESET") return;
    say(`ebnf-openapi: Cannot write to standard output: ${messageOf(error)}.`);
    exitWith(EXIT.cannotRun);
  });
}
