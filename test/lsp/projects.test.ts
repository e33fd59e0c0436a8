import { expect, test } from "vitest";
import { QUIET, startEditor } from "./editor.js";

const CONFIG = "ebnf-openapi.yaml";
const api = (body: string) => `(* Send.\n   Endpoint: POST /letters\n   Sends it. *)\nsend = ${body} ;\n`;
const project = (folder: string, common: string, body = "sku + n: integer") => ({
  [`${folder}/${CONFIG}`]: `dictionary: [api.ebnf, ${common}]\n${QUIET}`,
  [`${folder}/api.ebnf`]: api(body),
});
const COMMON = { "ws/common.ebnf": "sku = string ;\n" };

test.each([
  { where: "nine folders down", folder: "ws/a/b/c/d/e/f/g/h/i", common: `${"../".repeat(9)}common.ebnf` },
  { where: "in a hidden folder", folder: "ws/.api", common: "../common.ebnf" },
  {
    where: "with a link to the file",
    folder: "ws/svc",
    common: "link.ebnf",
    links: { "ws/svc/link.ebnf": "../common.ebnf" },
  },
  {
    where: "behind a link to its folder, beside links that loop",
    folder: "elsewhere",
    common: "../ws/common.ebnf",
    links: { "ws/svc": "../elsewhere", "ws/self": ".", "elsewhere/back": "../ws", "ws/knot": "knot" },
    shownAs: "ws/svc",
  },
])(
  "a project $where is checked, searched and renamed",
  async ({ folder, common, links, shownAs = folder }) => {
    const editor = await startEditor(
      { ...COMMON, ...project(folder, common) },
      {},
      { root: "ws", links: links as any },
    );
    editor.type("ws/common.ebnf", "other = string ;\n");
    await editor.shown(`${shownAs}/api.ebnf`).toEqual(["undefined-rule:4 sku"]);
    editor.type("ws/common.ebnf", "┆sku = string ;\n");
    expect((await editor.ask("references")).map(({ uri }) => uri)).toEqual([
      editor.uriOf(`${shownAs}/api.ebnf`),
    ]);
    expect(editor.applied(await editor.ask("rename", { newName: "code" }))).toEqual({
      "ws/common.ebnf": "code = string ;\n",
      [`${shownAs}/api.ebnf`]: api("sku: code + n: integer"),
    });
  },
);

test("a workspace that is opened through a link gets its own paths back", async () => {
  const editor = await startEditor(
    { ...COMMON, ...project("ws/svc", "../common.ebnf") },
    {},
    { root: "door", links: { door: "ws" } },
  );
  editor.type("door/svc/api.ebnf", api("┆sku + n: integer"));
  expect((await editor.ask("definition")).uri).toBe(editor.uriOf("door/common.ebnf"));
});

test("a file that is open under two paths has its findings in both, and is renamed only while they agree", async () => {
  const links = { "ws/svc/link.ebnf": "../common.ebnf" };
  const editor = await startEditor({ ...COMMON, ...project("ws/svc", "link.ebnf") }, {}, { links });
  for (const name of ["ws/svc/link.ebnf", "ws/common.ebnf"]) editor.type(name, "sku = nope ;\n");
  for (const name of ["ws/svc/link.ebnf", "ws/common.ebnf"])
    await editor.shown(name).toEqual(["undefined-rule:1 nope"]);
  editor.type("ws/common.ebnf", "┆sku = string ;\n");
  await expect(editor.ask("rename", { newName: "code" })).rejects.toThrow("open twice");
});

test("folders come and go, and a rename finds a config that the editor never told of", async () => {
  const editor = await startEditor(
    { ...COMMON, ...project("late", "../ws/common.ebnf") },
    {},
    { root: "ws" },
  );
  const change = (key: string) =>
    editor.connection.sendNotification("workspace/didChangeWorkspaceFolders", {
      event: { added: [], removed: [], [key]: [{ uri: editor.uriOf("late"), name: "late" }] },
    });
  const unlisted = "unlisted-dictionary:1 sku = string ;";
  editor.type("ws/common.ebnf", "┆sku = string ;\n");
  await editor.shown("ws/common.ebnf").toContain(unlisted);
  await change("added");
  await editor.shown("ws/common.ebnf").toEqual([]);
  await change("removed");
  await editor.shown("ws/common.ebnf").toContain(unlisted);
  editor.write(project("ws/new", "../common.ebnf"));
  expect(editor.applied(await editor.ask("rename", { newName: "code" }))).toHaveProperty(["ws/new/api.ebnf"]);
});

test("a shared file has each finding once, with the projects that it holds for, and is searched in all", async () => {
  const editor = await startEditor({
    ...project("one", "../common.ebnf"),
    ...project("two", "../common.ebnf", "sku + zip"),
    "common.ebnf": "",
  });
  editor.type("common.ebnf", "┆sku = [ date ] [ time ] ;\nzip = string ;\n");
  await editor.shown("common.ebnf").toEqual(["missing-plus:1 [", "oas3-unused-component:2 zip"]);
  expect(editor.diagnostics("common.ebnf").map(({ message }) => /^With (\S+):/.exec(message)?.[1])).toEqual([
    undefined,
    `one/${CONFIG}`,
  ]);
  const places = await editor.ask("references", { context: { includeDeclaration: true } });
  expect(places.map(({ uri }) => uri).sort()).toEqual(
    ["common.ebnf", "one/api.ebnf", "two/api.ebnf"].map(editor.uriOf),
  );
  const found = async (query: string) =>
    (await editor.ask("workspace/symbol", { query })).map(
      ({ name, location }) => `${name} ${location.uri.split("/").at(-1)}`,
    );
  expect(await found("SU")).toEqual(["sku common.ebnf"]);
  expect(await found("post /let")).toEqual(["POST /letters api.ebnf", "POST /letters api.ebnf"]);
});

test.each([
  ["dictionary: api.ebnf # mine\n", "dictionary: [api.ebnf, more/orders.ebnf] # mine\n"],
  ["dictionary:\r\n  - api.ebnf\r\n", "dictionary:\r\n  - api.ebnf\r\n  - more/orders.ebnf\r\n"],
])("a file that the config does not list is told so, and the fix lists it: %j", async (before, after) => {
  const editor = await startEditor({ [CONFIG]: before, "api.ebnf": "sku = string ;" });
  editor.type("more/orders.ebnf", "\norder = ┆sku + nope ;");
  await editor
    .shown("more/orders.ebnf")
    .toEqual(["unlisted-dictionary:1 ", "undefined-rule:2 sku", "undefined-rule:2 nope"]);
  const remedies = editor
    .diagnostics("more/orders.ebnf")
    .map(({ message }) => message.includes(`\`dictionary\` in ../${CONFIG}`));
  expect(remedies).toEqual([true, true, false]);
  expect((await editor.ask("codeAction")).map(({ edit }) => editor.applied(edit))).toEqual([
    { [CONFIG]: after },
  ]);
});

test("configs that cannot be read harm no other project, and a file below one is told why it is alone", async () => {
  const broken = [
    "dictionary: [api.ebnf",
    "\0\0\0",
    'dictionary: "a\\0"',
    "- 1",
    "dictionary: { a: 1 }",
    "overlays: [builtin:nope]",
    "",
  ];
  const editor = await startEditor(
    {
      ...project("good", "api.ebnf"),
      ...Object.fromEntries(broken.map((text, at) => [`bad${at}/${CONFIG}`, text])),
    },
    {},
    { links: { [CONFIG]: "nowhere" } },
  );
  editor.type("good/api.ebnf", api("n: 1").replace("send", "┆send"));
  await editor.shown("good/api.ebnf").toEqual([]);
  expect(await editor.ask("workspace/symbol", { query: "send" })).toHaveLength(1);
  editor.type("bad0/api.ebnf", "a = 1 ;");
  await editor
    .eventually(() => editor.diagnostics("bad0/api.ebnf")[0]?.message)
    .toContain(`${CONFIG} has an error`);
  expect(editor.messages).toEqual([]);
});

test("a file without a config hears nothing that only a config or an overlay could mend", async () => {
  const editor = await startEditor();
  editor.type(
    "api.ebnf",
    `${api("n: integer").replace(" *)", "\n   @tag Post\n   @security Key *)")}spare = 1 ;`,
  );
  await editor.shown("api.ebnf").toEqual(["unlisted-dictionary:1 (* Send.", "oas3-unused-component:7 spare"]);
});

test("a `$ref` in an overlay leads to what it names", async () => {
  const editor = await startEditor({
    [CONFIG]: "dictionary: api.ebnf\noverlays: [base.yaml, more.yaml]",
    "api.ebnf": "größe = string ;\nuser =\n    name: string\n  + age: integer ;\nbad = + ;",
    "base.yaml":
      "components:\n  schemas:\n    user: { title: User }\n  responses:\n    Gone: { description: Gone. }",
    "parts.yaml": "a: 1\nid: { type: string }",
    "more.yaml": "",
  });
  const schema = (ref: string) => `components:\n  schemas:\n    more: { ${ref} }`;
  for (const [text, want] of [
    [schema('$ref: "#/components/schemas/us┆er"'), "api.ebnf:2"],
    [schema("$r┆ef: '#/components/schemas/gro_u00dfe'"), "api.ebnf:1"],
    [schema('$ref: "#/components/schemas/user/properties/a┆ge"'), "api.ebnf:4"],
    [schema("$ref: parts.yaml#/i┆d"), "parts.yaml:2"],
    ['{ "components": { "responses": { "b": { "$ref": "#/components/responses/┆Gone" } } } }', "base.yaml:5"],
    ["overlay: 1.0.0\nactions:\n  - target: $.components.schemas.us┆er", "api.ebnf:2"],
    [schema('$ref: "#/components/schemas/no┆pe"'), undefined],
    [schema("ti┆tle: user"), undefined],
  ]) {
    editor.type("more.yaml", text);
    const place = await editor.ask("definition");
    expect(place ? editor.describe(place).split(" ")[0] : undefined, text).toBe(want);
  }
});
