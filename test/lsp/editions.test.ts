import { expect, test } from "vitest";
import { startEditor } from "./editor.js";

const API = `(* Send.\n   Endpoint: POST /letters\n   Sends it. *)
send = n: 1
  + [ to: ( sku | url ) ] (* @removed v2 *)
  + [ cost: 1 ] (* @audience internal *)
  ;
sku = string ;
`;
const FILES = {
  "ebnf-openapi.yaml":
    "dictionary: api.ebnf\nversions: [v1, v2]\neditions: { old: { version: v1, overlays: [old.yaml] } }",
  "api.ebnf": API,
  "old.yaml": "components: { schemas: { sku: { minLength: 1 } } }",
};

test("the server shows what only an edition's build finds", async () => {
  const editor = await startEditor(FILES);
  editor.type("api.ebnf", API.replace("[ cost: 1 ]", "cost: 1"));
  await expect
    .poll(() => editor.diagnostics("api.ebnf").map(({ code, message }) => `${code} ${message}`), {
      timeout: 20_000,
    })
    .toEqual([expect.stringMatching(/^edition-unusable .*\(in the edition `old`\)/)]);
});

test("a rename keeps the JSON of an older version, and reaches an edition's overlay", async () => {
  const editor = await startEditor(FILES);
  editor.type("api.ebnf", API.replace("sku =", "┆sku ="));
  const files = editor.applied(await editor.ask("rename", { newName: "code" }));
  expect([files["api.ebnf"], files["old.yaml"]]).toEqual([
    expect.stringContaining("( sku: code | url )"),
    expect.stringContaining("{ code: {"),
  ]);
});
