import { expect, test } from "vitest";
import { startEditor } from "./editor.js";

const COMMON = `(* A stock number. *)
sku = string ; (* @constraint maxLength=8 *) (* @hint static PEN-1 *)
(* One page. *)
page<item> = { item } + [ next: uri ] ;
state = "open" | "shut" ;
`;
const FILES = {
  "ebnf-openapi.yaml": "dictionary: [api.ebnf, common.ebnf]",
  "api.ebnf": "",
  "common.ebnf": COMMON,
};
const jsonIn = (text: string) =>
  Array.from(text.matchAll(/```json\n([^`]*)```/g), ([, json]) => JSON.parse(json!));

test("hover gives the description, the limits and the JSON", async () => {
  const editor = await startEditor(FILES);
  const hover = async (text: string) => (
    editor.type("api.ebnf", text),
    (await editor.ask("hover"))?.contents.value
  );
  const onSku = await hover("line = s┆ku + n: integer ;");
  expect(onSku).toMatch(/sku = string ;[^]*A stock number\.[^]*maxLength=8/);
  expect(jsonIn(onSku)).toEqual(["PEN-1"]);
  expect(await hover("line = ┆sku (* @constraint minLength=2 *)\n + n: integer ;")).toMatch(/minLength=2/);
  expect(await hover("line = st┆ate + sku ;")).toContain('"open"\n"shut"');
  expect(await hover("line = da┆te + sku ;")).toContain("format `date`");
  expect(await hover("(* Endpoint: PUT /a/{id} *) ┆a = id: 1 + body binary ;")).toContain("`id` in the path");
  expect(await hover("line = ┆ sku ;")).toBeUndefined();
  for (const [text, want] of [
    ["li┆ne = sku + k: 1 ;", [{ sku: "PEN-1", k: 1 }]],
    ["line = ┆k: { 1 }1 ;", [[1]]],
    ["ei┆ther = sku | k: 1 ;", [{ sku: "PEN-1" }, { k: 1 }]],
    ["ask┆ = query sku + k: 1 ;", [{ sku: "PEN-1" }, { k: 1 }]],
    ["a = x: page<1> + y: pa┆ge<2> ;", [{ items: expect.arrayContaining([2]), next: expect.any(String) }]],
    ["b = page<1> ; a = pa┆ge<2> ;", [{ items: expect.arrayContaining([2]), next: expect.any(String) }]],
    ["(* Endpoint: GET /a\n @request none\n @response 200 s┆ku *)", ["PEN-1"]],
    ["bad = + ;\n(* open\nli┆ne = sku + k: 1 ;", [{ sku: "PEN-1", k: 1 }]],
    ["bad = s┆ku + ;", ["PEN-1"]],
    ["b┆ad = sku + ;", []],
  ] as const)
    expect(jsonIn(await hover(text)), text).toEqual(want);
});

test("definition and references cross files, into comments and broken rules, and know labels and parameters", async () => {
  const editor = await startEditor(FILES);
  const text = `(* Endpoint: GET /a
   @response 200 page<sku> "A sku" *)
a = s┆ku + ...b - sku ;
b = sku: integer + "sku": 1 ;
g<sku> = sku + k: 1 ;
bad = sku + ;
(* @numeric_constraints
   sku: minLength=1
   @end_numeric_constraints *)`;
  editor.type("api.ebnf", text);
  expect(editor.describe(await editor.ask("definition"))).toBe("common.ebnf:2 sku");
  const references = async (includeDeclaration: boolean) =>
    (await editor.ask("references", { context: { includeDeclaration } })).map(editor.describe);
  const uses = [2, 3, 6, 8].map((line) => `api.ebnf:${line} sku`);
  expect(await references(false)).toEqual(uses);
  expect(await references(true)).toEqual([...uses, "common.ebnf:2 sku"]);
  editor.type("api.ebnf", text.replace("┆", "").replace("= sku + k", "= ┆sku + k"));
  expect(await references(true)).toEqual(["api.ebnf:5 sku", "api.ebnf:5 sku"]);
});

test("outline, folding and formatting", async () => {
  const editor = await startEditor(FILES);
  editor.type("api.ebnf", "(* Add.\r\n   Endpoint: POST /a *)\r\na=sku\r\n+state;\r\nbad = + ;\r\n");
  expect((await editor.ask("documentSymbol")).map(({ name }) => name)).toEqual(["POST /a", "a", "bad"]);
  expect(await editor.ask("foldingRange")).toEqual([
    { startLine: 0, endLine: 1, kind: "comment" },
    { startLine: 2, endLine: 3 },
  ]);
  const text = editor.applied({ changes: { [editor.uriOf("api.ebnf")]: await editor.ask("formatting") } })[
    "api.ebnf"
  ];
  editor.write({ "api.ebnf": "(* Add.\r\n   Endpoint: POST /a *)\r\na=sku\r\n+state;\r\nbad = + ;\r\n" });
  expect(text).toBe((await editor.run("format -", { input: editor.read("api.ebnf") })).stdout);
  editor.type("ebnf-openapi.yaml");
  expect(await editor.ask("formatting")).toBeNull();
});

test("completion goes by where the cursor is", async () => {
  const editor = await startEditor(FILES);
  for (const [text, wanted, unwanted] of [
    ["a = s┆", ["sku", "string", "page", "map", "a"], ["@doc", "item"]],
    ["g<thing> = ┆ ;", ["thing", "sku"], []],
    ["(* open\nb = 1 ;\na = ┆ ;", ["b", "sku"], []],
    ["a = string ; (* @con┆ *)", ["@constraint", "@hint"], ["sku"]],
    ["a = string ; (* @┆", ["@constraint", "@http_error_map"], ["sku"]],
    ["a = string ; (* @constraint minLength=1, ┆ *)", ["maxLength", "pattern"], ["sku"]],
    ["(* Endpoint: GET /a\n @response 200 ┆ *)", ["sku"], ["none"]],
    ["a = string ; (* @constraint minLength=1, format=┆ *)", ["uuid"], ["maxLength"]],
    ["b = j: 1 + k: 1 ; a = ...b - j - ┆ ;", ["k"], ["sku", "string"]],
    ["(* @structural ┆ *)", ["bare_oneof"], ["sku"]],
    ["(* @array_constraints\n sku: ┆ *)", ["minItems"], ["sku"]],
    ["(* Write to me@┆ *)", [], ["@doc", "sku"]],
    ['a = "s┆" ;', [], ["sku"]],
  ] as [string, string[], string[]][]) {
    editor.type("api.ebnf", text);
    const offered = (await editor.ask("completion")).map(({ label }) => label);
    expect(
      [...wanted, ...unwanted].filter((label) => offered.includes(label)),
      text,
    ).toEqual(wanted);
  }
  editor.type("api.ebnf", "(* @clo┆ *)");
  const { textEdit } = (await editor.ask("completion")).find(({ label }) => label === "@closed");
  expect(editor.applied({ changes: { [editor.uriOf("api.ebnf")]: [textEdit] } })).toEqual({
    "api.ebnf": "(* @closed *)",
  });
});
