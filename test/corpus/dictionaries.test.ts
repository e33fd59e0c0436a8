// The specs of the real dictionaries and of our examples, judged by other people's tools.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { peer, PEER_ENV } from "../../bench/peers.js";
import { operationsOf } from "../../src/spec/operations.js";
import { dereference } from "../../src/spec/resolve.js";
import { exampleValues, validator, VERSIONS } from "../support/compile.js";
import { ROOT, scratch } from "../support/scratch.js";

const real = (date: string) => [
  join(ROOT, `../shared/corpus/c2m/${date}.ebnf`),
  "--overlay",
  "builtin:auth.tokens",
];
const example = (name: string) => ["--config", join(ROOT, "examples", name, "ebnf-openapi.yaml")];

const PROJECTS = [
  ...["2025-07", "2025-10", "2026-10"].map((name) => ({ name, args: real(name) })),
  ...readdirSync(join(ROOT, "examples")).map((name) => ({ name, args: example(name) })),
];

describe.each(VERSIONS)("OpenAPI %s", (version) => {
  async function built(args: string[]) {
    const project = scratch();
    const { exitCode } = await project.run(["build", ...args, "--openapi", version, "-o", "api.json"]);
    expect(exitCode).toBe(0);
    const runPeer = async (command: string, words: string) => {
      const { exitCode, all } = await project.exec(process.execPath, [peer(command), ...words.split(" ")], {
        env: PEER_ENV,
        all: true,
      });
      expect(exitCode, all).toBe(0);
    };
    return { ...project, runPeer, root: JSON.parse(project.read("api.json")) };
  }

  test.each(PROJECTS)("Redocly finds no structural error in $name", async ({ args }) => {
    const { write, runPeer } = await built(args);
    write({ "redocly.yaml": "extends: [spec]" });
    await runPeer("redocly", "lint api.json");
  });

  test("each request, success and error example of 2026-10 is valid", async () => {
    const { root } = await built(real("2026-10"));
    const check = validator(root);
    const operations = operationsOf(root).filter(({ route }) => !route.startsWith("/auth/"));
    expect(operations).toHaveLength(7);
    for (const { node, path } of operations) {
      const parts = Object.entries(node.responses!).map(([status, one]) =>
        dereference(root, one, [...path, "responses", status]),
      );
      expect(parts).toHaveLength(8);
      for (const part of [...parts, dereference(root, node.requestBody, [...path, "requestBody"])] as any[]) {
        const values = exampleValues(part.node.content["application/json"]);
        expect(values).not.toEqual([]);
        const schema = [...part.path, "content", "application/json", "schema"];
        expect(values.filter((value) => !check(schema, value))).toEqual([]);
      }
    }
  });

  test.each([
    {
      args: real("2026-10"),
      use: `const pay = (request as S["submitDocParams"]).paymentDetails;
        if (pay?.paymentType === "creditCard") exactly<number>()(pay.creditCardDetails.expirationDate.month);`,
    },
    {
      args: example("print-and-mail"),
      use: `const pay = (request as S["submitJob"]).payment;
        if (pay.method === "credit") exactly<number>()(pay.spendAtMost.cents);`,
    },
  ])("openapi-typescript types a payment's details: $args.0", async ({ args, use }) => {
    const { write, runPeer } = await built(args);
    write({
      "use.ts": `import type { components } from "./api";
        type S = components["schemas"];
        declare const request: unknown;
        declare function exactly<Want>(): <Got extends Want>(value: 0 extends 1 & Got ? never : Got) => void;
        ${use}`,
    });
    await runPeer("openapi-typescript", "api.json -o api.ts");
    await runPeer("tsc", "--strict --noEmit --lib es2020 use.ts");
  });
});
