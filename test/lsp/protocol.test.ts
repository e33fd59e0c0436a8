import { expect, test } from "vitest";
import { QUIET, startEditor } from "./editor.js";

const FILES = {
  "ebnf-openapi.yaml": `dictionary: api.ebnf\n${QUIET}`,
  "api.ebnf":
    "(* Pay.\n   Webhook: paid\n   Tells. *)\npaid = sku + n: integer ;\n(* A **stock** number. *)\nsku = string ;\nspare = 1 ;\n",
};
const marked = (word: string, put = word) => FILES["api.ebnf"].replace(word, `┆${put}`);

test("nothing is answered before `initialize` or after `shutdown`", async () => {
  const editor = await startEditor(FILES, {}, { capabilities: null });
  editor.type("early.ebnf", "a = ┆nope ;");
  await expect(editor.ask("hover")).rejects.toMatchObject({ code: -32002 });
  await expect(editor.connection.sendRequest("shutdown")).rejects.toMatchObject({ code: -32002 });
  await editor.initialize({});
  await expect(editor.initialize({})).rejects.toMatchObject({ code: -32600 });
  editor.type("api.ebnf", marked("sku", "nope"));
  await editor.shown("api.ebnf").toContain("undefined-rule:4 nope");

  await editor.connection.sendRequest("shutdown");
  const printed = editor.printed.stdout.length;
  editor.type("api.ebnf", marked("sku"));
  await expect(editor.ask("hover")).rejects.toMatchObject({ code: -32600 });
  await editor.connection.sendNotification("exit");
  expect(await editor.ended).toBe(0);
  expect(editor.printed.stdout.slice(printed)).not.toContain("publishDiagnostics");
  expect(editor.printed.stdout).not.toContain("early.ebnf");
});

test("`exit` without `shutdown` ends the server with status 1, even before `initialize`", async () => {
  const editor = await startEditor({}, {}, { capabilities: null });
  await editor.connection.sendNotification("exit");
  expect(await editor.ended).toBe(1);
});

test("a client that states no capabilities gets the plainest forms", async () => {
  const editor = await startEditor(FILES, {}, { capabilities: {} });
  expect(editor.offered).toMatchObject({ renameProvider: true, codeActionProvider: true });
  editor.type("api.ebnf", marked("sku"));
  const { contents } = await editor.ask("hover");
  expect(contents).toEqual({
    kind: "plaintext",
    value: expect.stringMatching(/^sku = string ;\n\nA stock number\.\n\n"/),
  });
  const offered = await editor.ask("completion");
  expect(offered.find(({ label }) => label === "sku").documentation).toEqual({
    kind: "plaintext",
    value: "A stock number.",
  });
  const symbols = await editor.ask("documentSymbol");
  expect(editor.describe(symbols[1].location)).toBe("api.ebnf:4 paid = sku + n: integer ;");
  const all = [...offered, ...symbols, ...(await editor.ask("workspace/symbol", { query: "" }))];
  expect(all.filter(({ kind }) => kind > 18)).toEqual([]);
  expect(Object.keys(await editor.ask("rename", { newName: "code" }))).toEqual(["changes"]);
  await editor.shown("api.ebnf").toContain("oas3-unused-component:7 spare");
  expect(editor.diagnostics("api.ebnf").filter((one) => one.tags ?? one.codeDescription)).toEqual([]);
  expect(editor.printed.stdout).not.toMatch(/progress/i);
});

test("a client that states them gets the richer ones", async () => {
  const textDocument = {
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [23, 24] } },
    publishDiagnostics: { tagSupport: { valueSet: [1] } },
    foldingRange: { rangeLimit: 0 },
  };
  const editor = await startEditor(FILES, {}, { capabilities: { textDocument } });
  editor.type("api.ebnf");
  expect((await editor.ask("documentSymbol")).slice(0, 2)).toMatchObject([
    { kind: 24, selectionRange: {} },
    { kind: 23 },
  ]);
  expect(await editor.ask("foldingRange")).toEqual([]);
  await editor.eventually(() => editor.diagnostics("api.ebnf").flatMap(({ tags = [] }) => tags)).toEqual([1]);
});

test("a client that takes only commands gets a quick fix as one, and is then asked to apply it", async () => {
  const editor = await startEditor(FILES, {}, { capabilities: { workspace: { applyEdit: true } } });
  let applied;
  editor.connection.onRequest(
    "workspace/applyEdit",
    ({ edit }) => ((applied = editor.applied(edit)), { applied: true }),
  );
  editor.type("api.ebnf", marked("integer", "integr"));
  const [{ title, ...command }] = await editor.ask("codeAction");
  expect([title, Object.keys(command)]).toEqual(["Change to `integer`", ["command", "arguments"]]);
  expect(editor.offered.executeCommandProvider.commands).toEqual([command.command]);
  await editor.connection.sendRequest("workspace/executeCommand", command);
  expect(applied).toEqual({ "api.ebnf": FILES["api.ebnf"] });
});
