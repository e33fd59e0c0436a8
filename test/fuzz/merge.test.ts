import { expect, test } from "vitest";
import { createHost } from "../../src/io/host.js";
import { joinSpecs } from "../../src/join/join.js";
import { canonical, isContainer, setOwn } from "../../src/json/json.js";
import { readDocument } from "../../src/json/read.js";
import { writeDocument } from "../../src/json/write.js";
import { applyOverlays } from "../../src/overlay/apply.js";
import { convertTo31 } from "../../src/overlay/convert.js";
import { loadSpec } from "../../src/spec/load.js";
import { readFrom, sourceOf } from "../overlay/support.js";

const FILES = {
  "base.yaml": `openapi: 3.0.3
info: { title: Boxes, version: 1.10 }
servers: [{ url: /v1 }]
tags: [{ name: boxes }]
paths:
  /boxes:
    post:
      operationId: pack
      parameters: [{ $ref: "#/components/parameters/dry" }]
      responses:
        200: { $ref: "#/components/responses/box" }
x-webhooks:
  packed: { post: { responses: { 204: { description: Seen } } } }
components:
  parameters:
    dry: { name: dry, in: query }
  responses:
    box: { description: A box }
  schemas:
    size: { type: string, enum: [s, m] }
    box:
      type: object
      properties:
        size: { $ref: "#/components/schemas/size" }
        shelf: { $ref: "shelf.yaml#/shelf" }
`,
  "shelf.yaml": `shelf:
  oneOf: [{ $ref: "#/bin" }, { $ref: "base.yaml#/components/schemas/box" }]
  discriminator: { propertyName: kind, mapping: { bin: "#/bin" } }
bin: { type: array, items: { $ref: "#/shelf" } }
`,
  "fragment.yaml": `x-ebnf-openapi:
  addSecurity: [{ key: [] }]
  securedResponses: { 401: { description: Who } }
  everyWebhook: { parameters: [{ name: X-Id, in: header }] }
x-note: &note
  description: |
    Two
    lines
paths:
  /boxes:
    post:
      <<: *note
      parameters:
        - name: dry
          in: query
          schema: { type: [boolean, "null"], const: true }
      responses:
        '200': { headers: {} }
components:
  schemas:
    size: { nullable: true, examples: [s] }
    box:
      required: [size]
      properties:
        size: { nullable: true, maxLength: 1 }
        mass: { exclusiveMinimum: 0, maximum: 9007199254740993 }
        bin: { $ref: "shelf.yaml#/bin" }
`,
  "actions.yaml": `overlay: 1.1.0
info: { title: Edits, version: "1" }
actions:
  - target: $.paths.*.post
    update: { tags: [boxes], x-rate: { max: 5 } }
  - target: $..parameters[?@.name == 'dry']
    remove: true
  - { "target": "$.components.schemas.box", "copy": "$.components.schemas['size']" }
`,
};
const NAMES = Object.keys(FILES);
const SNIPPETS = [
  ..."\n\t\xa0 :-#[]{},'\"&*!|>?%\\~$@.\0\ud800é",
  "\n---\n",
  "<<: ",
  "*note",
  "&note ",
  "!!str ",
  "  ",
  "..*",
];
const KEYS =
  "$ref type nullable allOf anyOf oneOf enum const properties items security parameters responses components schemas paths __proto__ constructor toString length name update copy".split(
    " ",
  );
const VALUES = [
  null,
  true,
  false,
  0,
  2n ** 70n,
  "",
  "#",
  "$",
  "null",
  "shelf.yaml",
  "#/paths",
  "3.1.0",
  [],
  [null],
  [[]],
  {},
];

function randomFrom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: <T>(list: readonly T[]) => list[below(list.length)]! };
}
type Random = ReturnType<typeof randomFrom>;

function mutateText(text: string, { below, pick }: Random) {
  const [at, from] = [below(text.length), below(text.length)];
  const inserted = pick([pick(SNIPPETS), pick(SNIPPETS), "", text.slice(from, from + below(40))]);
  return text.slice(0, at) + inserted + text.slice(at + pick([0, 1, below(30)]));
}

/** Most changes to text end at the parser; these reach the merge. */
function mutateValue(text: string, { below, pick }: Random) {
  const root = readDocument(sourceOf("a.yaml", text)).value?.root;
  if (!isContainer(root)) return text;
  const nodes: any[] = [root];
  for (const node of nodes) nodes.push(...Object.values(node).filter(isContainer));
  const node = pick(nodes);
  const value = structuredClone(below(3) ? pick(VALUES) : pick(nodes));
  if (Array.isArray(node)) node[below(node.length + 1)] = value;
  else setOwn(node, (below(2) && pick(Object.keys(node))) || pick(KEYS), value);
  return writeDocument(root, below(4) ? "yaml" : "json");
}

async function run(files: Record<string, string>) {
  const options = { host: createHost(readFrom(files)) };
  const load = (text: string) => loadSpec(sourceOf("base.yaml", text), options);
  const loaded = await load(files["base.yaml"]!);
  if (!loaded.value) return loaded.findings;
  const overlays = ["fragment.yaml", "actions.yaml"].map((name) => ({
    source: sourceOf(name, files[name]!),
    shipped: false,
  }));
  const { value: spec, findings } = await applyOverlays(loaded.value, overlays, options);
  const written = readDocument(sourceOf("out.yaml", writeDocument(spec.root, "yaml")));
  expect(canonical(written.value!.root)).toBe(canonical(spec.root));
  const joined = joinSpecs(
    [
      { spec: (await load(FILES["base.yaml"])).value!, prefix: "" },
      { spec, prefix: "/b" },
    ],
    convertTo31,
  );
  return [...loaded.findings, ...findings, ...joined.findings];
}

const RUNS = Number(process.env.RUNS ?? 1000);

test(
  "mutated files give findings inside their files, and never a crash",
  { timeout: 120_000 + RUNS * 50 },
  async () => {
    const failures: string[] = [];
    for (let seed = 0; seed < RUNS; seed++) {
      const random = randomFrom(seed);
      const files: Record<string, string> = { ...FILES };
      if (seed % 2) files["base.yaml"] = FILES["base.yaml"].replace("3.0.3", "3.1.0");
      for (let count = random.below(3); count >= 0; count--) {
        const name = random.pick(NAMES);
        files[name] = random.pick([mutateText, mutateValue, mutateValue])(files[name]!, random);
      }
      try {
        for (const { span, code } of await run(files)) {
          if (!(span.start >= 0 && span.start <= span.end && span.end <= span.source.text.length)) {
            throw new Error(`${code} is outside its file`);
          }
        }
      } catch (error) {
        failures.push(`seed ${seed}: ${(error as Error).stack?.split("\n", 3).join()}`);
      }
    }
    expect(failures).toEqual([]);
  },
);
