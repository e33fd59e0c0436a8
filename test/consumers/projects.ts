// The specs that other people's tools are given, and the bodies in them.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { operationsOf, webhooksOf } from "../../src/spec/operations.js";
import { dereference } from "../../src/spec/resolve.js";
import { VERSIONS } from "../support/compile.js";
import { ROOT, scratch } from "../support/scratch.js";

/** Generated code finds zod here, and pages find the viewers' bundles. */
export const PACKAGES = join(ROOT, "tools/consumers/node_modules");

const REAL = join(ROOT, "../shared/corpus/c2m");
const listed = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

const PROJECTS = [
  { name: "forms", args: [join(import.meta.dirname, "forms.ebnf")] },
  { name: "http", args: [join(import.meta.dirname, "http.ebnf")] },
  { name: "shared", args: ["--config", join(import.meta.dirname, "shared/ebnf-openapi.yaml")] },
  ...listed(join(ROOT, "examples")).map((name) => ({
    name,
    args: ["--config", join(ROOT, "examples", name, "ebnf-openapi.yaml")],
  })),
  ...listed(REAL)
    .filter((name) => name.endsWith(".ebnf"))
    .map((name) => ({ name, args: [join(REAL, name), "--overlay", "builtin:auth.tokens"] })),
];

export const SPECS = PROJECTS.flatMap((project) => VERSIONS.map((version) => ({ ...project, version })));

/** A scratch folder with the spec in api.json. */
export async function built({ args, version }: (typeof SPECS)[number]) {
  const project = scratch();
  const { exitCode, stderr } = await project.run([
    "build",
    ...args,
    "--openapi",
    version,
    "--no-lint",
    "-o",
    "api.json",
  ]);
  expect(exitCode, stderr).toBe(0);
  return { ...project, root: JSON.parse(project.read("api.json")) };
}

export interface Body {
  /** `request`, or a response's status. */
  readonly part: string;
  readonly mediaType: string;
  readonly schema: any;
  readonly examples: unknown[];
}

export function operationsWithBodies(root: any) {
  const follow = (node: any): any => dereference(root, node, [])?.node;
  return [...operationsOf(root), ...webhooksOf(root)].map(({ node, method, route, path }: any) => {
    const parts = Object.entries({ request: node.requestBody, ...node.responses });
    const bodies: Body[] = parts.flatMap(([part, holder]) =>
      // Tools open with the first media type.
      Object.entries<any>(follow(holder)?.content ?? {})
        .slice(0, 1)
        .map(([mediaType, { schema, example, examples = {} }]) => ({
          part,
          mediaType,
          schema,
          examples: [example, ...Object.values(examples).map((one) => follow(one).value)].filter(
            (value) => value !== undefined,
          ),
        })),
    );
    return { id: node.operationId, method, route, section: path[0] as string, bodies };
  });
}

/** The name of each field at any depth and in any branch, unless a flag in `hiddenBy` keeps it out of the message. */
export function fieldsIn(root: any, schemas: any[], hiddenBy: string[]): string[] {
  const names = new Set<string>();
  const reached = new Set<any>(schemas.filter(Boolean));
  for (const { $ref, properties = {}, items, allOf = [], oneOf = [], anyOf = [] } of reached) {
    const fields = Object.entries<any>(properties).filter(
      ([, field]) => !hiddenBy.some((flag) => field[flag]),
    );
    for (const [name] of fields) names.add(name);
    const target = $ref && dereference(root, { $ref }, [])?.node;
    for (const inner of [target, items, ...allOf, ...oneOf, ...anyOf, ...fields.map(([, field]) => field)])
      if (inner) reached.add(inner);
  }
  return [...names];
}
