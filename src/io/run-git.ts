import { execa } from "execa";
import { CannotRun } from "../findings/cannot-run.js";

/** Unsets the variables that git sets for a hook. In a submodule they would point to the outer repository. */
const OF_HOOK = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

export async function git(
  cwd: string,
  args: readonly string[],
  { maxBuffer = 2 ** 29, isSubmodule = false } = {},
): Promise<{ output: Buffer; failed: boolean; overflowed: boolean; complaint: string }> {
  // GIT_DIR is unset if it comes alone, as in a linked worktree's hooks, where git would take any subfolder
  // for the top.
  const env = isSubmodule ? OF_HOOK : process.env.GIT_WORK_TREE ? {} : { GIT_DIR: undefined };
  const result = await execa("git", args, {
    cwd,
    env,
    encoding: "buffer",
    reject: false,
    maxBuffer,
    stripFinalNewline: false,
    stdin: "ignore",
  });
  if (result.code === "ENOENT") throw new CannotRun("Cannot run git. Install it, or put it on the PATH.");
  return {
    output: Buffer.from(result.stdout),
    failed: result.failed,
    overflowed: result.isMaxBuffer,
    complaint: Buffer.from(result.stderr)
      .toString()
      .trim()
      .replace(/^fatal: /, ""),
  };
}

export async function gitOutput(cwd: string, args: readonly string[]): Promise<string> {
  const { output, failed, complaint } = await git(cwd, args);
  if (failed) throw new CannotRun(`Cannot read from git: ${complaint}`);
  return output.toString();
}
