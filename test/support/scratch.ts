import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa, type Options } from "execa";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");
export const CLI = join(ROOT, "dist/cli.cjs");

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
    /** Runs the built CLI: `run("build -o out.json")`, or a list where an argument holds a space. */
    run: (args: string | string[], options?: Options) =>
      exec(process.execPath, [CLI, ...(typeof args === "string" ? args.split(" ") : args)], {
        ...options,
        // Where it is set, reading the certificates is most of Node's start-up.
        env: { NODE_EXTRA_CA_CERTS: undefined, ...options?.env },
      }),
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
