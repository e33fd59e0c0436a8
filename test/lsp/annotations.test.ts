import { expect, test } from "vitest";
import { ANNOTATIONS } from "../../src/dictionary/annotations/table.js";
import { compile } from "../support/compile.js";
import { startEditor } from "./editor.js";

const FILES = {
  "ebnf-openapi.yaml": `dictionary: [api.ebnf, other.ebnf]
overlays: [auth.yaml]
tags: [{ name: Billing, description: Money. }]`,
  "auth.yaml": `overlay: 1.0.0
info: { title: Auth, version: "1" }
actions:
  - target: $
    update:
      components:
        securitySchemes:
          Key: { type: apiKey, in: header, name: Key }
          OAuth: { type: oauth2, flows: { clientCredentials: { tokenUrl: /t, scopes: { "jobs:read": Read jobs. } } } }`,
  "other.ebnf":
    "(* Endpoint: GET /jobs\n   @tag Print jobs\n   @security Key admin *)\njobs = n: 1 ; (* @audience staff *)",
  "api.ebnf": "",
};

test("every annotation of the compiler's table says what it does, in its hover and in its completion", async () => {
  const editor = await startEditor();
  editor.type("api.ebnf", "(* Prose.\n   @┆ *)");
  const offered = await editor.ask("completion");
  for (const [name, { effect, argument }] of ANNOTATIONS) {
    expect(offered.find(({ label }) => label === `@${name}`)).toMatchObject({
      detail: argument,
      documentation: { value: expect.stringContaining(effect) },
    });
    editor.type("api.ebnf", `(* @┆${name.replace("-name", "-own")} *)`);
    const { value } = (await editor.ask("hover")).contents;
    expect([value.includes(effect), value.includes(argument)], value).toEqual([true, true]);
  }
  for (const [text, want] of [
    ["(* Endp┆oint: GET /a *) a = 1 ;", "Starts an operation"],
    ["(* @mutual_exclusion a, b\n @end_mu┆tual_exclusion *)", "at most one"],
    ["(* @clo┆sed *)", "It goes on a rule."],
    ["(* Write to me@d┆oc *)", undefined],
    ["(* @doc Some ┆text *)", undefined],
    ["(* @no┆pe *)", undefined],
  ]) {
    editor.type("api.ebnf", text);
    expect((await editor.ask("hover"))?.contents.value, text).toEqual(want && expect.stringContaining(want));
  }
});

test("an annotation's argument is completed from the project", async () => {
  const editor = await startEditor(FILES);
  const endpoint = (line: string) => `(* Endpoint: GET /a\n   ${line} *)\na = n: 1 ;`;
  async function expectOffers(text: string, want: string[], replaced = "") {
    editor.type("api.ebnf", text);
    const offered = await editor.ask("completion");
    expect(
      offered.map(({ label }) => label),
      text,
    ).toEqual(want);
    for (const { textEdit } of offered)
      expect(editor.describe({ uri: editor.uriOf("api.ebnf"), ...textEdit }).replace(/^\S+ /, ""), text).toBe(
        replaced,
      );
  }
  await expectOffers("(* Lists them.\n   End┆ *)", ["Endpoint:"], "End");
  await expectOffers("(* Ends┆ *)", []);
  await expectOffers("(* Endpoint: GET /j┆ *)", ["/jobs"], "/j");
  await expectOffers(endpoint("@tag Print j┆"), ["Print jobs", "Billing"], "Print j");
  await expectOffers(endpoint("@security ┆"), ["Key", "OAuth", "none"]);
  await expectOffers(endpoint("@security Key admin + O┆"), ["Key", "OAuth"], "O");
  await expectOffers(endpoint("@security OAuth jobs:r┆"), ["jobs:read"], "jobs:r");
  await expectOffers(endpoint("@security OAuth jobs:read + Key a┆"), ["admin"], "a");
  editor.type(
    "ebnf-openapi.yaml",
    `${FILES["ebnf-openapi.yaml"]}\nversions: [v2, v10]\neditions: { public: {}, partner: { audiences: [reseller] } }`,
  );
  await expectOffers(endpoint("@audience public p┆"), ["public", "partner", "reseller", "staff"], "p");
  await expectOffers(endpoint("@added ┆"), ["v2", "v10"]);
  await expectOffers(endpoint("@removed v┆"), ["v2", "v10"], "v");
});

test("each of Faker's methods that is offered compiles", async () => {
  const editor = await startEditor();
  editor.type("api.ebnf", "a = any ; (* @hint faker commerce.pro┆ *)");
  const methods: string[] = (await editor.ask("completion")).map(({ label }) => label);
  expect(methods).toEqual(expect.arrayContaining(["first_name", "commerce.productName"]));
  const { labels } = await compile(
    methods.map((method, at) => `a${at} = any ; (* @hint faker ${method} *)`).join("\n"),
  );
  expect(labels.filter((label) => !label.startsWith("unused"))).toEqual([]);
  expect(editor.printed.stderr).toBe("");
});

test("a space opens the list only for an argument", async () => {
  const editor = await startEditor(FILES);
  for (const [text, opens] of [
    ["a = 1 ; (* @case ┆ *)", true],
    ["(* Endpoint: ┆ *)", true],
    ["(* ┆ *)", false],
    ["(* Some prose ┆ *)", false],
    ["a = ┆", false],
    ["a = k: 1 (* @deprecated *) + ┆", false],
  ] as const) {
    editor.type("api.ebnf", text);
    const offered = await editor.ask("completion", { context: { triggerKind: 2, triggerCharacter: " " } });
    expect(offered.length > 0, text).toBe(opens);
  }
});
