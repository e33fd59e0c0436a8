import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { astToString, heyApi, openapiTypescript, orval } from "../../tools/consumers/generators.js";
import { built, operationsWithBodies, PACKAGES, SPECS, type Body } from "./projects.js";

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  module: "preserve",
  types: [],
};

async function generateClients({ root, folder, path, write }: Awaited<ReturnType<typeof built>>) {
  const input = path("api.json");
  symlinkSync(PACKAGES, path("node_modules"), "junction");
  write({
    "tsconfig.json": JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    "types.ts": astToString(await openapiTypescript(structuredClone(root))),
  });
  await heyApi({
    input,
    output: path("hey"),
    plugins: ["@hey-api/typescript", "@hey-api/sdk", "@hey-api/client-fetch", "zod"],
    logs: { level: "silent", file: false },
  });
  for (const client of ["fetch", "zod"]) {
    const override = { zod: { generateEachHttpStatus: true } };
    await orval(
      { input: { target: input }, output: { target: path(`orval/${client}.ts`), client, override } },
      folder,
    );
  }
}

/** The export of this name, however the generator has cased it. */
function exported(module: object, name: string) {
  const letters = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");
  return Object.entries(module).find(([key]) => letters(key) === letters(name))?.[1];
}

/** Whether `parsed` has all that `sent` has. zod adds the defaults of fields that are left out. */
function keepsAll(parsed: any, sent: any): boolean {
  if (typeof sent !== "object" || sent === null)
    return typeof parsed === "bigint" ? parsed === BigInt(sent) : parsed === sent;
  return (
    typeof parsed === "object" &&
    parsed !== null &&
    Object.keys(sent).every((key) => keepsAll(parsed[key], sent[key]))
  );
}

function faultsOf(zod: any, { examples }: Body): string[] {
  if (!zod) return ["has no schema"];
  const faults = examples.flatMap((example) => {
    const { success, data, error } = zod.safeParse(example);
    if (!success) return `refuses ${JSON.stringify(example)}: ${error.message}`;
    return keepsAll(data, example) ? [] : `turns ${JSON.stringify(example)} into ${JSON.stringify(data)}`;
  });
  return zod.safeParse(42).success ? [...faults, "takes 42"] : faults;
}

test.each(SPECS)("the clients of $name in $version compile, and keep every example", async (spec) => {
  const project = await built(spec);
  const { root, path, exec } = project;
  await generateClients(project);
  expect(readdirSync(path("orval"))).toEqual(["fetch.ts", "zod.ts"]);
  const { stdout, exitCode } = await exec(process.execPath, [join(PACKAGES, "typescript/bin/tsc")]);
  expect.soft([stdout, exitCode]).toEqual(["", 0]);

  const [hey, orvals] = await Promise.all([import(path("hey/zod.gen.ts")), import(path("orval/zod.ts"))]);
  const faults = operationsWithBodies(root).flatMap(({ id, section, bodies }) =>
    bodies
      .filter(({ mediaType }) => mediaType === "application/json")
      .flatMap((body) => {
        const isRequest = body.part === "request";
        const isCall = section === "paths";
        const component = body.schema.$ref?.split("/").at(-1);
        // hey-api has a schema for a call's body and for its success, and orval has none for a webhook.
        const heyName = isCall && isRequest ? `${id}Body` : (component ?? `${id}Response`);
        const orvalName = isRequest ? `${id}Body` : `${id}${body.part}Response`;
        return [
          ...faultsOf(exported(hey, `z${heyName}`), body).map(
            (fault) => `hey-api: ${id} ${body.part} ${fault}`,
          ),
          ...(isCall ? faultsOf(exported(orvals, orvalName), body) : []).map(
            (fault) => `orval: ${id} ${body.part} ${fault}`,
          ),
        ];
      }),
  );
  expect(faults).toEqual([]);
});

test.each(SPECS.filter(({ name }) => name === "shared"))(
  "openapi-typescript requires no field of a patch in $version",
  async (spec) => {
    const types = astToString(await openapiTypescript((await built(spec)).root));
    const fields = [...types.matchAll(/^ {8}patchOf\w+: \{\n(.*?)^ {8}\}/gms)].flatMap(([, body]) =>
      body!.match(/^ {12}\w+\??:/gm)!,
    );
    expect(fields.map((field) => field.trim())).toEqual([
      "name?:",
      "nickname?:",
      "address?:",
      "limit?:",
      "street?:",
      "city?:",
    ]);
  },
);
