import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa, type Options } from "execa";
import { onTestFinished } from "vitest";
import type { Surroundings } from "./in-process.js";

export const ROOT = join(import.meta.dirname, "../..");

type Files = Record<string, string | Uint8Array>;

/** Git as on a new machine, also when the tests themselves run from a hook. */
const GIT_ENV = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
  GIT_DIR: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_WORK_TREE: undefined,
};

const wordsOf = (args: string | string[]) => (typeof args === "string" ? args.split(" ") : args);

/** A folder with these files, removed when the test ends. Its name holds a space, as users' folders do. */
export function scratch(files: Files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "ebnf openapi-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);

  /** Runs any program here. Never throws: look at `exitCode`, `stdout` and `stderr`. */
  const exec = (program: string, args: string[], options: Options = {}): any =>
    execa(program, args, {
      cwd: folder,
      reject: false,
      stripFinalNewline: false,
      ...options,
      env: { ...GIT_ENV, ...options.env },
    } as Options);

  const write = (more: Files) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(path(name), content);
    }
  };
  write(files);

  return {
    folder,
    path,
    write,
    exec,
    read: (name: string) => fs.readFileSync(path(name), "utf8"),
    exists: (name: string) => fs.existsSync(path(name)),
    /** Runs the built CLI in this process: `run("build -o out.json")`, or a list where an argument holds a space. */
    async run(args: string | string[], { env, ...rest }: Partial<Surroundings> = {}) {
      const { runInProcess } = await import("./in-process.js");
      return runInProcess(wordsOf(args), { cwd: folder, ...rest, env: { ...GIT_ENV, ...env } });
    },
    /** The same in a new process, for tests of signals, of start-up, and of what might never end. */
    async runAsProcess(args: string | string[], options?: Options) {
      const { CLI } = await import("./bundle.js");
      return exec(process.execPath, [CLI, ...wordsOf(args)], options);
    },
    /** Runs git, and throws if it fails. */
    git: (...args: string[]) => exec("git", args, { reject: true }),
  };
}

/** The output of `-f json` as `code file:line`, with lines counted from one. */
export function labels(json: string): string[] {
  return JSON.parse(json).map(
    ({ code, source, range }) => `${code} ${source.split(/[\\/]/).at(-1)}:${range.start.line + 1}`,
  );
}
