import { expect, test } from "vitest";
import { built } from "../support/project.js";
import { compileDictionary } from "../../src/emit/compile.js";
import { GeneratedExamples } from "../../src/emit/generated-examples.js";
import { createHost } from "../../src/io/host.js";
import { applyOverlays } from "../../src/overlay/apply.js";
import { readFrom, sourceOf, withOperation, withSchemas } from "../overlay/support.js";

const DICTIONARY = "(* Endpoint: POST /a *)\na = code: string ;";
const onCode = (code: object) => withSchemas({ a: { properties: { code } } });
const onBody = (media: object) => withOperation({ requestBody: { content: { "application/json": media } } });
const short = onCode({ maxLength: 1 });

test.each([
  { name: "a description", given: [onCode({ description: "A code" })], want: ["default"] },
  { name: "a limit that the example keeps", given: [onCode({ maxLength: 99 })], want: ["default"] },
  { name: "a limit that it breaks", given: [short], want: ["default"], value: { code: "e" } },
  {
    name: "a flag that turns a field the other way",
    given: [onCode({ readOnly: true })],
    want: ["default"],
    value: expect.not.objectContaining({ code: expect.anything() }),
  },
  {
    name: "limits that nothing keeps",
    given: [onCode({ minLength: 2, maxLength: 1 })],
    want: [],
    codes: ["no-example"],
  },
  {
    name: "a new required field",
    given: [onBody({ schema: { required: ["b"] } })],
    want: ["default"],
    value: { code: "example-code", b: expect.anything() },
  },
  {
    name: "a limit and another example",
    given: [short, onBody({ examples: { b: { value: { code: "x" } } } })],
    want: ["b"],
  },
  {
    name: "another example, which comes first",
    given: [onBody({ examples: { b: { value: { code: "x" } } } })],
    want: ["b", "default"],
  },
  {
    name: "a value of the user's, though wrong",
    given: [short, onBody({ examples: { default: { value: 1 } } })],
    want: ["default"],
  },
  {
    name: "an example, which cannot stand beside examples",
    given: [onBody({ example: { code: "x" } })],
    want: [],
  },
  { name: "a malformed schema", given: [onCode({ maxLength: "long" })], want: ["default"] },
])("after $name", async ({ given, want, codes = [], value }) => {
  const { spec } = (await compileDictionary([sourceOf("api.ebnf", DICTIONARY)], { version: "3.0" })).value!;
  const made = new GeneratedExamples(spec.root, new Set());
  const overlays = given.map((content, at) => ({ source: sourceOf(`${at}.yaml`, content), shipped: false }));
  await applyOverlays(spec, overlays, { host: createHost(readFrom()) });
  const findings = await made.renew(spec);
  const media = (spec.root as any).paths["/a"].post.requestBody.content["application/json"];
  expect(Object.keys(media.examples ?? {})).toEqual(want);
  if (value) expect(media.examples.default.value).toEqual(value);
  expect(findings.map(({ code }) => code)).toEqual(codes);
});

test("a webhook's example is remade as the API sends it", async () => {
  const given = `(* Webhook: made *)
    a = id: 7 (* @constraint readOnly=true *)
      + pin: 9 (* @constraint writeOnly=true *)
      + code: string ;`;
  const { spec } = (await compileDictionary([sourceOf("api.ebnf", given)], { version: "3.1" })).value!;
  const made = new GeneratedExamples(spec.root, new Set());
  const overlay = { source: sourceOf("0.yaml", short), shipped: false };
  await applyOverlays(spec, [overlay], { host: createHost(readFrom()) });
  await made.renew(spec);
  const { examples } = (spec.root as any).webhooks.made.post.requestBody.content["application/json"];
  expect(examples.default.value).toEqual({ id: 7, code: "e" });
});

test.each([
  ["", ["default"]],
  ['@sample mine {"bornOn": null}', ["mine"]],
])("a nullable field is no branch to show %s", async (sample, want) => {
  const { root } = await built({
    "api.ebnf": `(* Endpoint: POST /a\n ${sample} *)\na = bornOn: ( date | null ) ;`,
  });
  expect(Object.keys(root.paths["/a"].post.requestBody.content["application/json"].examples)).toEqual(want);
});
