// What the server makes of defaults, shared messages, `@discriminator` and `@name`.
import { expect, test } from "vitest";
import { startEditor } from "./editor.js";

const DEFAULTS = `(* @defaults /
   @with trace
   @response 429 busy
   @response default busy *)

(* @defaults POST /jobs
   @tag Jobs
   @x-cost 2 *)

trace = header "X-Trace": string ;
busy = header "Retry-After": integer + why: string ;
(* Webhook: job.done *)
done = id: string ;
`;
const API = `(* Add a job.
   Endpoint: POST /jobs/new
   @without default
   @deprecated *)
add = n: integer ;
(* Endpoint: GET /health
   @request none
   @without 429, trace *)
(* Endpoint: GET /jobs
   @request none *)
`;
const FILES = {
  "ebnf-openapi.yaml": "language: 2\ndictionary: [api.ebnf, defaults.ebnf]\noverlays: [more.yaml]",
  "api.ebnf": API,
  "defaults.ebnf": DEFAULTS,
  "more.yaml": "{}",
};

test("the hover of an endpoint says what it has, and from which defaults", async () => {
  const editor = await startEditor(FILES);
  editor.type("api.ebnf", API.replace("POST", "PO┆ST"));
  expect((await editor.ask("hover")).contents.value.split("\n").slice(8)).toEqual([
    "- `@request add`",
    "- `@with trace`, from `@defaults /` at defaults.ebnf:1",
    "- `@response 200`, since no success is stated",
    "- `@response 429 busy`, from `@defaults /` at defaults.ebnf:1",
    "- `@without default`",
    "- `@tag Jobs`, from `@defaults POST /jobs` at defaults.ebnf:6",
    "- `@deprecated`",
    "- `@x-cost 2`, from `@defaults POST /jobs` at defaults.ebnf:6",
  ]);
});

test("the messages of defaults are found and renamed, and so are their components", async () => {
  const overlay = (name: string, parameter: string) =>
    `components:\n  responses:\n    ${name}429: { x-a: 1 }\npaths:\n  /own: { parameters: [{ $ref: "#/components/parameters/${parameter}" }] }`;
  const editor = await startEditor({ ...FILES, "more.yaml": overlay("busy", "trace") });
  editor.type("api.ebnf", API.replace("trace", "tr┆ace"));
  expect(editor.describe(await editor.ask("definition"))).toBe("defaults.ebnf:10 trace");
  expect((await editor.ask("references")).map(editor.describe)).toEqual([
    "api.ebnf:8 trace",
    "defaults.ebnf:2 trace",
  ]);
  expect(editor.applied(await editor.ask("rename", { newName: "tracing" }))).toEqual({
    "api.ebnf": API.replace("trace", "tracing"),
    "defaults.ebnf": DEFAULTS.replaceAll("trace", "tracing"),
    "more.yaml": overlay("busy", "tracing"),
  });
  editor.type("defaults.ebnf", DEFAULTS.replace("busy", "┆busy"));
  expect(editor.applied(await editor.ask("rename", { newName: "full" }))).toEqual({
    "defaults.ebnf": DEFAULTS.replaceAll("busy", "full"),
    "more.yaml": overlay("full", "trace"),
  });
});

test("their annotations are completed", async () => {
  const editor = await startEditor(FILES);
  for (const [line, wanted, unwanted] of [
    ["Endpoint: GET /a\n @with trace, ┆", ["busy"], ["add", "done"]],
    ["Endpoint: GET /a\n @without ┆", ["200", "429", "default", "trace"], ["busy"]],
    ["Endpoint: GET /a\n @callback ┆", ["job.done"], ["done"]],
    ["@defaults ┆", ["/", "/jobs", "/jobs/new", "GET", "webhooks"], []],
    ["@defaults GET /j┆", ["/jobs"], ["webhooks"]],
    ["@defaults /\n @response 404 ┆", ["busy"], []],
    ["@discriminator kind a=add b=┆", ["done"], []],
    ["@discriminator kind\n a=┆", ["done"], []],
    ["@structural ┆", ["all_of", "any_of", "one_of"], []],
  ] as [string, string[], string[]][]) {
    editor.type("api.ebnf", `${API}\n(* ${line} *)\nlast = pa ;`);
    const offered = (await editor.ask("completion")).map(({ label }) => label);
    expect(
      [...wanted, ...unwanted].filter((label) => offered.includes(label)),
      line,
    ).toEqual(wanted);
  }
});

test("a rename keeps a tag by writing its pair, and a `@name` keeps the component's", async () => {
  const editor = await startEditor({ ...FILES, "defaults.ebnf": "Dog = kind: string + bark: 1 ;" });
  const cat = "\n┆Cat = kind: string + lives: 9 ;";
  const renamedCat = "\nTom = kind: string + lives: 9 ;";
  for (const [given, want] of [
    [
      `pet = Cat | Dog ; (* @discriminator kind *)${cat}`,
      `pet = Tom | Dog ; (* @discriminator kind Cat=Tom *)${renamedCat}`,
    ],
    [
      `(* @discriminator kind\n     dog=Dog\n   @title Pet *) pet = Cat | Dog ;${cat}`,
      `(* @discriminator kind\n     dog=Dog Cat=Tom\n   @title Pet *) pet = Tom | Dog ;${renamedCat}`,
    ],
    [
      `(* @discriminator kind "a=Cat"=Dog\n   Cat=Cat *) pet = Cat | Dog ;${cat}`,
      `(* @discriminator kind "a=Cat"=Dog\n   Cat=Tom *) pet = Tom | Dog ;${renamedCat}`,
    ],
    [
      `home = pets: { Cat | Dog } (* @discriminator kind *)\n + n: 1 ;${cat}`,
      `home = pets: { Tom | Dog } (* @discriminator kind Cat=Tom *)\n + n: 1 ;${renamedCat}`,
    ],
    [
      "pet = kind: string + n: 1 ; (* @discriminator kind *)\n┆Cat = ...pet + k: 1 ; (* @structural all_of *)",
      "pet = kind: string + n: 1 ; (* @discriminator kind Cat=Tom *)\nTom = ...pet + k: 1 ; (* @structural all_of *)",
    ],
    [
      "┆Cat = kind: string + n: 1 ; (* @discriminator kind *)\nlion = ...Cat + k: 1 ; (* @structural all_of *)",
      "Tom = kind: string + n: 1 ; (* @discriminator kind Cat=Tom *)\nlion = ...Tom + k: 1 ; (* @structural all_of *)",
    ],
    [
      '┆Cat = kind: ( "lion" | "puma" ) ; (* @discriminator kind *)\nlion = ...Cat + k: 1 ; (* @structural all_of *)',
      'Tom = kind: ( "lion" | "puma" ) ; (* @discriminator kind *)\nlion = ...Tom + k: 1 ; (* @structural all_of *)',
    ],
    [
      'pet = Cat | Dog ; (* @discriminator kind *)\n┆Cat = kind: "cat" + k: 1 ;',
      'pet = Tom | Dog ; (* @discriminator kind *)\nTom = kind: "cat" + k: 1 ;',
    ],
    [
      "(* @name {Cat}Page *)\npage<┆Cat> = all: { Cat } ;\na = k: page<Dog> ;",
      "(* @name {Tom}Page *)\npage<Tom> = all: { Tom } ;\na = k: page<Dog> ;",
    ],
    [
      `(* Endpoint: PUT /a\n@callback born "{$url}" *) a = n: 1 ;\n(* Webhook: born *)${cat}`,
      `(* Endpoint: PUT /a\n@callback born "{$url}" *) a = n: 1 ;\n(* Webhook: born *)${renamedCat}`,
    ],
    ["a = k: patch<Cat> ;" + cat, "a = k: patch<Tom> ;" + renamedCat],
  ]) {
    editor.type("api.ebnf", given);
    expect(editor.applied(await editor.ask("rename", { newName: "Tom" }))).toEqual({ "api.ebnf": want });
  }
  editor.write({ "more.yaml": "components: { schemas: { Cat: { title: A cat } } }" });
  editor.type("api.ebnf", `(* @name Cat *)${cat}`);
  expect(editor.applied(await editor.ask("rename", { newName: "Tom" }))).toEqual({
    "api.ebnf": `(* @name Cat *)${renamedCat}`,
  });
});
