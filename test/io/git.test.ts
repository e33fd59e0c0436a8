import fs from "node:fs";
import { expect, test } from "vitest";
import { readFromIndex, readFromRange } from "../../src/io/git.js";
import { scratch } from "../support/scratch.js";

const readFromRevision = async (folder, revision) => (await readFromRange(folder, revision)).oldRead;

async function repository(files) {
  const home = scratch(files);
  await home.git("init", "-q", "-b", "main");
  const commit = async () => {
    await home.git("add", "-A");
    await home.git("commit", "-qm", "A commit");
  };
  /** The file's text, the finding's message, or "missing". */
  const shown = async (read, name) => {
    const { value, findings } = await read(home.path(name));
    return value?.text ?? findings[0]?.message ?? "missing";
  };
  return { ...home, commit, shown };
}

test("a commit, the index and the working tree are three things", async () => {
  const name = 'api/dé "jà": [x].ebnf';
  const { folder, path, write, git, commit, shown } = await repository({ [name]: "committed\r\n" });
  await commit();
  write({ [name]: "staged", "new.ebnf": "new" });
  await git("add", "-A");
  write({ [name]: "working", "untracked.ebnf": "", "node_modules/rules/index.js": "installed" });
  const [index, head] = [await readFromIndex(path("api")), await readFromRevision(folder, "main")];
  const names = [name, "new.ebnf", "untracked.ebnf", "node_modules/rules/index.js", "api"];
  const folderMessage = "This is a folder, not a file.";
  expect(await Promise.all(names.map((each) => shown(index, each)))).toEqual([
    "staged",
    "new",
    "missing",
    "installed",
    folderMessage,
  ]);
  expect(await Promise.all(names.map((each) => shown(head, each)))).toEqual([
    "committed\n",
    "missing",
    "missing",
    "installed",
    folderMessage,
  ]);
});

test("links to files and folders are followed within the commit", async () => {
  const { folder, path, write, commit, shown } = await repository({ "real/a.ebnf": "old" });
  fs.symlinkSync("real/a.ebnf", path("file"));
  fs.symlinkSync("real", path("folder"));
  fs.symlinkSync("loop", path("loop"));
  await commit();
  write({ "real/a.ebnf": "new" });
  const read = await readFromRevision(folder, "HEAD");
  expect([await shown(read, "file"), await shown(read, "folder/a.ebnf")]).toEqual(["old", "old"]);
  expect(await shown(read, "loop")).toMatch(/loop/);
});

test("a submodule's file is read at the commit that is recorded for it", async () => {
  const { folder, write, git, commit, shown } = await repository({ "common/a.ebnf": "recorded" });
  await git("-C", "common", "init", "-q");
  await git("-C", "common", "add", "-A");
  await git("-C", "common", "commit", "-qm", "First");
  await commit();
  write({ "common/a.ebnf": "later" });
  await git("-C", "common", "commit", "-qam", "Second");
  expect(await shown(await readFromIndex(folder), "common/a.ebnf")).toBe("recorded");
});

test("a file in conflict says so", async () => {
  const { folder, write, git, exec, commit, shown } = await repository({ a: "base" });
  await commit();
  await git("branch", "other");
  write({ a: "ours" });
  await commit();
  await git("switch", "-q", "other");
  write({ a: "theirs" });
  await commit();
  await exec("git", ["merge", "main"]);
  expect(await shown(await readFromIndex(folder), "a")).toMatch(/merge conflict/);
});

test("an unknown revision and a folder outside git cannot be read", async () => {
  const { folder } = await repository({});
  await expect(readFromRevision(folder, "--all")).rejects.toThrow(/no revision `--all`/);
  await expect(readFromIndex(scratch().folder)).rejects.toThrow(/Cannot read from git/);
});

test("a remote's branch stands in for a local one, and A...B starts at the merge base", async () => {
  const { folder, write, git, commit, shown } = await repository({ a: "fork" });
  await commit();
  await git("branch", "work");
  write({ a: "main" });
  await commit();
  await git("update-ref", "refs/remotes/origin/main", "main");
  await git("switch", "-q", "work");
  await git("branch", "-qD", "main");
  write({ a: "work" });
  await commit();
  const sides = async (range) => {
    const { oldRead, newRead } = await readFromRange(folder, range);
    return [await shown(oldRead, "a"), newRead ? await shown(newRead, "a") : "disk"];
  };
  expect(await sides("main")).toEqual(["main", "disk"]);
  expect(await sides("main...HEAD")).toEqual(["fork", "disk"]);
  expect(await sides("origin/main...")).toEqual(["fork", "disk"]);
  expect(await sides("work...main")).toEqual(["fork", "main"]);
  expect(await sides("work..main")).toEqual(["work", "main"]);
  await git("switch", "-q", "--orphan", "alone");
  write({ a: "alone" });
  await commit();
  await expect(sides("main...HEAD")).rejects.toThrow(/no commit in common/);
});

test("a file that is only intended is not in the commit, and pre-commit's unstaged changes count", async () => {
  const { folder, write, git, shown } = await repository({ a: "staged", empty: "" });
  await git("add", "-A");
  write({ a: "unstaged", intended: "later", untracked: "never" });
  await git("add", "-N", "intended");
  const texts = async (isUnderPreCommit) => {
    const read = await readFromIndex(folder, isUnderPreCommit);
    return Promise.all(["a", "empty", "intended", "untracked"].map((name) => shown(read, name)));
  };
  expect(await texts(false)).toEqual(["staged", "", "missing", "missing"]);
  expect(await texts(true)).toEqual(["unstaged", "", "later", "missing"]);
});

test("a submodule is read in a hook, and one that is not checked out is named", async () => {
  const { path, write, git, run, commit } = await repository({ "part/a.ebnf": "a = string ;" });
  await git("-C", "part", "init", "-q");
  await git("-C", "part", "add", "-A");
  await git("-C", "part", "commit", "-qm", "First");
  await git("-c", "protocol.file.allow=always", "submodule", "add", path("part"), "api");
  write({ "ebnf-openapi.yaml": "dictionary: api/a.ebnf", ".gitignore": "part" });
  await commit();
  expect(await run("lint --staged", { env: { GIT_INDEX_FILE: ".git/index" } })).toMatchObject({
    exitCode: 0,
  });
  await git("submodule", "deinit", "api");
  for (const command of ["lint --staged", "lint", "diff --base HEAD"]) {
    expect(await run(command)).toMatchObject({
      exitCode: 2,
      all: expect.stringContaining("git submodule update --init"),
    });
  }
});
