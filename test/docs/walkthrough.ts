// Follows a page of the manual as a reader would. The words after a code block's language say what to do with it.
import fs from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, type scratch } from "../support/scratch.js";

export type Project = ReturnType<typeof scratch>;

export interface Block {
  language: string;
  /** The block "ebnf write=api.ebnf" has `{ write: "api.ebnf" }`, and a word alone has an empty value. */
  options: Record<string, string>;
  text: string;
}

export const readPage = (page: string) => fs.readFileSync(join(ROOT, page), "utf8");

export function blocksOf(markdown: string): Block[] {
  return Array.from(markdown.matchAll(/^ *```(\w+)(.*?)\n(.*?)^ *```/gms), ([, language, words, text]) => ({
    language: language!,
    options: Object.fromEntries(Array.from(words!.matchAll(/([\w-]+)=?(\S*)/g), (match) => match.slice(1))),
    text: text!,
  }));
}

/** A line with only `…` stands for any number of lines. All other output must be as shown. */
function patternOf(shown: string): RegExp {
  const parts = shown.split(/^…\n/m).map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`^${parts.join("(?:.*\\n)*")}$`);
}

/** In a block that `fails`, the last command must exit with 1. */
async function runCommands(project: Project, { text, options }: Block) {
  const steps = text.split(/^\$ /m).slice(1);
  for (const step of steps) {
    const [, command, shown] = /^(.*)\n([^]*)$/.exec(step)!;
    expect(command).toMatch(/^npx ebnf-openapi /);
    const { stdout, stderr, exitCode } = await project.run(command!.replace("npx ebnf-openapi ", ""));
    expect(stdout + stderr, command).toMatch(patternOf(shown!));
    expect(exitCode, command).toBe("fails" in options && step === steps.at(-1) ? 1 : 0);
  }
}

function applyDiff(project: Project, file: string, diff: string) {
  const without = (sign: string) => diff.replace(new RegExp(`^[${sign}].*\\n`, "gm"), "").replace(/^./gm, "");
  const [before, after] = [without("+"), without("-")];
  expect(project.read(file)).toContain(before);
  project.write({ [file]: project.read(file).replace(before, () => after) });
}

/** Writes, appends to or edits a file, or runs commands. Returns false for a block that asks for none of these. */
export async function follow(project: Project, block: Block): Promise<boolean> {
  const { language, options, text } = block;
  if (options.write) project.write({ [options.write]: text });
  else if (options.append) project.write({ [options.append]: `${project.read(options.append)}\n${text}` });
  else if (options.edit) applyDiff(project, options.edit, text);
  else if (language !== "console") return false;
  else if (!("not-run" in options)) await runCommands(project, block);
  return true;
}
