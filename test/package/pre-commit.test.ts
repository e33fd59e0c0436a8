import fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { execaSync } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/scratch.js";
import { DICTIONARY, shop } from "../support/shop.js";

const hasPreCommit = !execaSync("pre-commit", ["--version"], { reject: false }).failed;
const FAULTY = DICTIONARY.replace("sku + quantity", "sku + quantty");

// pre-commit installs from a commit, so this tries the checkout's HEAD, not its working tree.
test.runIf(hasPreCommit)(
  "pre-commit installs the hooks from a clone, stops only a staged fault, and formats",
  async () => {
    const { git, exec, read, write } = shop();
    // Not in the scratch folder: pre-commit's Node shim breaks on a space in its path.
    const home = fs.mkdtempSync(join(tmpdir(), "pre-commit-"));
    onTestFinished(() => fs.rmSync(home, { recursive: true }));
    const rev = (await git("-C", ROOT, "rev-parse", "HEAD")).stdout.trim();
    const repos = [
      { repo: ROOT, rev, hooks: [{ id: "ebnf-openapi" }, { id: "ebnf-openapi-format", stages: ["manual"] }] },
    ];
    write({ ".pre-commit-config.yaml": JSON.stringify({ repos }) });
    const env = {
      PRE_COMMIT_HOME: home,
      PATH: process.env
        .PATH!.split(delimiter)
        .filter((folder) => !folder.includes("node_modules"))
        .join(delimiter),
      npm_config_local_prefix: undefined,
    };
    const commit = () => exec("git", ["commit", "-m", "A commit"], { env, all: true });
    await git("init");
    await git("add", "-A");
    await exec("pre-commit", ["install", "--install-hooks"], { env, reject: true });

    write({ "api.ebnf": FAULTY });
    expect(await commit()).toMatchObject({
      exitCode: 0,
      all: expect.stringMatching(/ebnf-openapi\.+Passed/),
    });
    expect(await exec("pre-commit", ["run", "--all-files"], { env })).toMatchObject({ exitCode: 1 });
    await git("add", "-A");
    write({ "api.ebnf": DICTIONARY });
    expect(await commit()).toMatchObject({
      exitCode: 1,
      all: expect.stringContaining("api.ebnf:4:15: error undefined-rule"),
    });

    write({ "api.ebnf": "a=string;" });
    await git("add", "-A");
    const format = await exec("pre-commit", ["run", "ebnf-openapi-format", "--hook-stage", "manual"], {
      env,
    });
    expect([format.exitCode, read("api.ebnf")]).toEqual([1, "a = string ;\n"]);
  },
);
