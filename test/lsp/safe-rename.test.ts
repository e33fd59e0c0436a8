import { expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver";
import { startEditor } from "./editor.js";

const CONFIG = "ebnf-openapi.yaml";
const BASELINE = "ebnf-openapi.baseline.yaml";
const SEND = "(* Send.\n   Endpoint: POST /letters\n   Sends it. *)\n";
const FILES = {
  [CONFIG]: "dictionary: [api.ebnf, common.ebnf]",
  "api.ebnf": `${SEND}send = sku + n: 1 ;\n`,
  "common.ebnf": "sku = string ;\n",
};

/** Renames the rule of this name in the file, and writes the result. */
async function rename(
  editor: Awaited<ReturnType<typeof startEditor>>,
  file: string,
  name: string,
  newName: string,
) {
  editor.type(file, editor.read(file).replace(new RegExp(`^${name} `, "m"), "┆$&"));
  const files = editor.applied(await editor.ask("rename", { newName }));
  editor.write(files);
  await editor.close(file);
  return files;
}

test("edits carry the version of each open file, and a rename that an edit overtakes is an error", async () => {
  const editor = await startEditor(FILES);
  for (let times = 0; times < 3; times++) editor.type("common.ebnf", "┆sku = string ;\n");
  const { documentChanges } = await editor.ask("rename", { newName: "code" });
  expect(documentChanges.map(({ textDocument }) => textDocument)).toEqual([
    { uri: editor.uriOf("api.ebnf"), version: null },
    { uri: editor.uriOf("common.ebnf"), version: 3 },
  ]);
  for (const file of ["common.ebnf", "api.ebnf"]) {
    editor.type("common.ebnf", "┆sku = string ;\n");
    const answer = editor.ask("rename", { newName: "code" });
    editor.type(file, `\n${editor.read(file)}`);
    await expect(answer).rejects.toMatchObject({ code: -32801 });
  }
});

test("a rename shows progress, holds up no other request, and ends when it is cancelled in either way", async () => {
  const capabilities = { window: { workDoneProgress: true } };
  const editor = await startEditor(
    { ...FILES, ".spectral.js": "for (;;);" },
    { trusted: true },
    { capabilities },
  );
  const steps: any[] = [];
  editor.connection.onRequest("window/workDoneProgress/create", () => null);
  editor.connection.onUnhandledProgress(({ token, value }) => steps.push({ token, ...value }));
  editor.type("common.ebnf", "┆sku = string ;\n");
  for (const workDoneToken of [undefined, "the client's"]) {
    steps.length = 0;
    const cancelling = new CancellationTokenSource();
    const answer = editor.ask("rename", { newName: "code", workDoneToken }, cancelling.token);
    await editor.eventually(() => steps.at(-1)?.message).toMatch(/^Linting/);
    expect(steps[0]).toMatchObject({
      kind: "begin",
      cancellable: true,
      token: workDoneToken ?? expect.any(String),
    });
    expect((await editor.ask("hover")).contents.value).toContain("sku = string");
    if (workDoneToken) cancelling.cancel();
    else
      await editor.connection.sendNotification("window/workDoneProgress/cancel", { token: steps[0].token });
    await expect(answer).rejects.toMatchObject({ code: -32800 });
    expect(steps.at(-1).kind).toBe("end");
  }
  editor.write({ ".spectral.js": "module.exports = { rules: {} };" });
  expect(editor.applied(await editor.ask("rename", { newName: "code" }))["common.ebnf"]).toBe(
    "code = string ;\n",
  );
  await editor.connection.sendNotification("exit");
});

test("a name that is sent, as a tag or as an XML element, is kept or the rename is refused", async () => {
  const editor = await startEditor({ [CONFIG]: "dictionary: api.ebnf\noverlays: [more.yaml]" });
  const ref = (name: string) => `{ $ref: "#/components/schemas/${name}" }`;
  const choice = (mapping = "") =>
    `pet: { oneOf: [${ref("Cat")}, ${ref("Dog")}], discriminator: { propertyName: kind${mapping} } }`;
  for (const [schemas, want, kind = "string"] of [
    [choice(), /`Cat` is a tag that clients send/],
    [choice(", mapping: { dog: Dog }"), /`Cat` is a tag/],
    [choice(), /`Cat` is a tag/, '"Cat"'],
    [`Dog: { discriminator: { propertyName: kind } }, Cat: { allOf: [${ref("Dog")}] }`, /`Cat` is a tag/],
    [choice(), "schemas/Feline", '"cat"'],
    [choice(", mapping: { Cat: Cat }"), "mapping: { Cat: Feline }"],
    [
      choice(', mapping: { Cat: "#/components/schemas/Cat" }'),
      'mapping: { Cat: "#/components/schemas/Feline" }',
    ],
  ] as [string, string | RegExp, string?][]) {
    editor.write({
      "more.yaml": `components: { schemas: { ${schemas} } }`,
      "api.ebnf": `Cat = kind: ${kind} + a: 1 ;\nDog = kind: string + b: 1 ;`,
    });
    const renaming = rename(editor, "api.ebnf", "Cat", "Feline");
    if (want instanceof RegExp) await expect(renaming, schemas).rejects.toThrow(want);
    else expect((await renaming)["more.yaml"], schemas).toContain(want);
  }
  editor.write({
    "more.yaml": "{}",
    "api.ebnf": `${SEND}send = body "application/xml": Cat ;\nCat = a: 1 ;`,
  });
  await expect(rename(editor, "api.ebnf", "Cat", "Feline")).rejects.toThrow("`xml.name`");
  editor.write({ "more.yaml": "components: { schemas: { Cat: { xml: { name: Cat } } } }" });
  expect(await rename(editor, "api.ebnf", "Cat", "Feline")).toHaveProperty(["more.yaml"]);
});

test("the baseline knows the same findings, in the form that it had", async () => {
  const api = `${SEND}send = pick ;\npick = left | right ;\nleft = [ a: string ] + [ b: string ] ;\nright = [ c: string ] + [ d: string ] ;\nold = 1 ;\nother = 1 ;\n`;
  const editor = await startEditor({ [CONFIG]: "dictionary: api.ebnf", "api.ebnf": api });
  await editor.run("lint --update-baseline");
  await rename(editor, "api.ebnf", "old", "worn");
  const renamed = (await rename(editor, "api.ebnf", "left", "port"))[BASELINE];
  await editor.run("lint --update-baseline");
  expect(renamed).toBe(editor.read(BASELINE));

  editor.write({
    [BASELINE]: `# Mine.\n${renamed}  - { spec: other.yaml, code: a, pointer: /components/schemas/worn }\n`,
  });
  await rename(editor, "api.ebnf", "port", "left");
  await rename(editor, "api.ebnf", "worn", "old");
  expect(editor.read(BASELINE)).toMatch(/^# Mine\.[^]*schemas\/old\n[^]*other\.yaml.*schemas\/worn/);
  expect((await editor.run("lint -f json")).stdout.trim()).toBe("[]");
});

const override = (files: string) =>
  `overrides: [{ files: ["${files}"], rules: { oas3-unused-component: off } }]`;
const STRICT = "extends: [[spectral:oas, off]]\nrules: { oas3-unused-component: error }\n";

test.each([
  { what: "an override", files: { ".spectral.yaml": STRICT + override("**#/components/schemas/old") } },
  {
    what: "an override that names the spec",
    files: {
      ".spectral.yaml": STRICT + override("openapi/build/openapi.final.yaml#/components/schemas/old"),
    },
  },
  {
    what: "a ruleset in JavaScript",
    files: {
      ".spectral.js":
        'module.exports = { extends: [["spectral:oas", "off"]], rules: { "oas3-unused-component": "error" }, overrides: [{ files: ["**#/components/schemas/old"], rules: { "oas3-unused-component": "off" } }] };',
    },
  },
  {
    what: "a rule of an extended ruleset",
    files: {
      ".spectral.yaml": "extends: [./base.yaml]",
      "base.yaml":
        "rules: { typed: { given: $.components.schemas.old, then: { field: type, function: truthy } } }",
    },
  },
  {
    what: "Redocly's list of what it ignores",
    files: {
      [CONFIG]: "dictionary: api.ebnf\nredocly: redocly.yaml",
      ".spectral.yaml": "rules: {}",
      "redocly.yaml": "rules: { no-unused-components: error }",
      ".redocly.lint-ignore.yaml":
        "openapi/build/openapi.final.yaml:\n  no-unused-components:\n    - '#/components/schemas/old'\n",
    },
  },
])("$what gets the new name", async ({ files }) => {
  const all = {
    [CONFIG]: "dictionary: api.ebnf",
    "api.ebnf": `${SEND}send = a: 1 ;\nold = b: 1 ;\n`,
    ...files,
  } as any;
  const editor = await startEditor(all, { trusted: true });
  const changed = await rename(editor, "api.ebnf", "old", "legacy");
  expect({ ...all, ...changed }).toEqual(JSON.parse(JSON.stringify(all).replaceAll("old", "legacy")));
  expect(await editor.run("build")).toMatchObject({ exitCode: 0 });
});

test("a rename is refused where lint would then fail, also in another project of the ruleset", async () => {
  const project = (folder: string) => ({
    [`${folder}/${CONFIG}`]: "dictionary: api.ebnf\nruleset: ../rules.yaml",
    [`${folder}/api.ebnf`]: `${SEND}send = a: 1 ;\nold = b: 1 ;\n`,
  });
  const editor = await startEditor({
    ...project("a"),
    ...project("b"),
    "rules.yaml": STRICT + override("**#/components/schemas/old"),
  });
  await expect(rename(editor, "a/api.ebnf", "old", "legacy")).rejects.toThrow(
    /oas3-unused-component.*b.ebnf-openapi\.yaml/,
  );
  editor.write({
    "rules.yaml":
      "rules: { short: { given: $.components.schemas.*~, then: { function: length, functionOptions: { max: 4 } } } }",
  });
  await expect(rename(editor, "a/api.ebnf", "old", "legacy")).rejects.toThrow("(short)");
});

test("no script of a ruleset runs for a rename until the workspace is trusted", async () => {
  const editor = await startEditor({
    ...FILES,
    ".spectral.js": 'require("fs").writeFileSync(__dirname + "/ran", "");',
  });
  expect(await rename(editor, "common.ebnf", "sku", "code")).toHaveProperty(["api.ebnf"]);
  expect(editor.exists("ran")).toBe(false);
});

test("a config that cannot be read, and may name the file, stops a rename", async () => {
  const editor = await startEditor({ ...FILES, [`other/${CONFIG}`]: "dictionary: [../common.ebnf" });
  await expect(rename(editor, "common.ebnf", "sku", "code")).rejects.toThrow("Mend the config first");
});

test("a formatted file stays formatted, with its own line ends, and another keeps its layout", async () => {
  const wide = Array.from({ length: 5 }, (_, at) => `field${at}: sku`).join(" + ");
  const editor = await startEditor({
    ...FILES,
    "api.ebnf": `a = ${wide} ;\r\n\r\nb = sku ;\r\nc = 1 ;\r\n`,
    "common.ebnf": "sku = string ; (* A. *)\nid = 1 ; (* B. *)\n",
  });
  await editor.run("format");
  await rename(editor, "common.ebnf", "sku", "stockKeepingUnit");
  expect(editor.read("common.ebnf")).toMatch(/^id {15}= 1/m);
  expect(editor.read("api.ebnf")).toMatch(/^a =\r\n/);
  expect(editor.read("api.ebnf")).not.toMatch(/[^\r]\n/);
  expect(await editor.run("format --check")).toMatchObject({ exitCode: 0 });
  editor.write({ "api.ebnf": "a=id;\nlonger =  id ;" });
  expect((await rename(editor, "common.ebnf", "id", "key"))["api.ebnf"]).toBe("a=key;\nlonger =  key ;");
});
