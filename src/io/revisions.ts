import { CannotRun } from "../findings/cannot-run.js";
import { git, gitOutput } from "./run-git.js";

/** The two sides that a user's `main`, `A..B` or `A...B` stands for, as git's ids. */
export interface RevisionRange {
  readonly old: string;
  /** The new side. Missing if that is what is checked out, so that changes not yet committed count too. */
  readonly now?: string;
}

/**
 * Resolves a revision or a range. As in `git diff`, `A...B` starts where B left A, and a missing side is
 * HEAD.
 */
export async function resolveRange(cwd: string, range: string): Promise<RevisionRange> {
  const [, from, dots, to] = /^(.*?)(\.{2,3})(.*)$/s.exec(range) ?? [];
  if (!dots) return { old: await resolveRevision(cwd, range) };
  const [start, tip] = [
    await resolveRevision(cwd, from || "HEAD", "commit"),
    await resolveRevision(cwd, to || "HEAD", "commit"),
  ];
  const now = tip === (await idOf(cwd, "HEAD", "commit")) ? undefined : tip;
  if (dots === "..") return { old: start, now };
  const base = await git(cwd, ["merge-base", start, tip]);
  if (!base.failed) return { old: base.output.toString().trim(), now };
  throw new CannotRun(
    `The two sides of \`${range}\` have no commit in common here. In a shallow clone, as in most CI, fetch the history first: git fetch --unshallow.`,
  );
}

/** The id of a revision. A CI checkout has no local branches, so a name is also looked for on the remotes. */
async function resolveRevision(cwd: string, name: string, type: "tree" | "commit" = "tree"): Promise<string> {
  const local = await idOf(cwd, name, type);
  if (local) return local;
  const remotes = (await gitOutput(cwd, ["remote"])).split("\n").filter(Boolean);
  for (const remote of new Set(["origin", ...remotes])) {
    const id = await idOf(cwd, `refs/remotes/${remote}/${name}`, type);
    if (id) return id;
  }
  throw new CannotRun(
    `Git knows no revision \`${name}\`. In a shallow clone, as in most CI, fetch it first.`,
  );
}

async function idOf(cwd: string, name: string, type: string): Promise<string | undefined> {
  const found = await git(cwd, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{${type}}`]);
  return found.failed ? undefined : found.output.toString().trim();
}
