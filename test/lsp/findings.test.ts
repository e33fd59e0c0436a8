import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { labels, ROOT, scratch } from "../support/scratch.js";
import { QUIET, startEditor } from "./editor.js";

const CONFIG = "ebnf-openapi.yaml";
const ORDERS = "(* Order.\n   Endpoint: POST /orders\n   Places it. *)\norder = sku + note: string ;\n";
const project = (more = "") => ({
  [CONFIG]: `dictionary: [api.ebnf, common/types.ebnf]\n${QUIET}${more}`,
  "api.ebnf": ORDERS,
  "common/types.ebnf": "sku = string ;\n",
});

test("findings follow unsaved text, the compiler's and then lint's, and go when it is mended or closed", async () => {
  const editor = await startEditor(project());
  editor.type("api.ebnf", ORDERS.replace("sku", "skew"));
  await editor.shown("api.ebnf").toEqual(["undefined-rule:4 skew"]);
  editor.type("api.ebnf", `${ORDERS}spare = integer ;`);
  await editor.shown("api.ebnf").toEqual(["oas3-unused-component:5 spare"]);
  editor.type("api.ebnf", `\n${ORDERS}spare = integer ;`);
  await editor.ask("codeAction");
  expect(editor.findings("api.ebnf")).toEqual(["oas3-unused-component:6 spare"]);
  editor.type("api.ebnf", ORDERS);
  await editor.shown("api.ebnf").toEqual([]);
  editor.type("api.ebnf", "a = ;");
  await editor.shown("api.ebnf").toEqual(["syntax:1 ="]);
  editor.close("api.ebnf");
  await editor.shown("api.ebnf").toEqual([]);
  expect(editor.messages).toEqual([]);
});

test("they are those of a build, with the config's levels and the baseline", async () => {
  const editor = await startEditor({
    ...project("severity: { missing-plus: error, redundant-group: off }"),
    "api.ebnf": `${ORDERS}known = [ sku ] [ date ] ;\n`,
  });
  await editor.run("lint --update-baseline");
  editor.write({
    "api.ebnf": `${ORDERS}known = [ sku ] [ date ] ;\nfresh = [ sku ] [ date ] + ( time ) ;\n`,
  });
  const built = labels((await editor.run("build -f json")).stdout);
  expect(built).toEqual(["oas3-unused-component api.ebnf:6", "missing-plus api.ebnf:6"]);
  editor.type("api.ebnf");
  await editor.shown("api.ebnf").toEqual(["oas3-unused-component:6 fresh", "missing-plus:6 ["]);
});

test("an overlay and the config are checked as they are typed, and a broken config hides nothing", async () => {
  const editor = await startEditor({ ...project("overlays: [more.yaml]"), "more.yaml": "" });
  editor.type("more.yaml", "components:\n  schemas:\n    order: { $ref: [ }\n");
  await editor.shown("more.yaml").toEqual([expect.stringMatching(/^yaml-syntax:3/)]);
  editor.type(
    "more.yaml",
    "components:\n  schemas:\n    order:\n      properties:\n        b: { $ref: '#/components/schemas/sk' }\n",
  );
  await editor.shown("more.yaml").toEqual([expect.stringMatching(/^unresolved-ref:5/)]);
  editor.type(CONFIG, `${editor.read(CONFIG)}\nclosd: true`);
  await editor.shown(CONFIG).toEqual(["config-invalid:6 closd"]);
  editor.type("api.ebnf", `${ORDERS}b = nope ;`);
  await editor.shown("api.ebnf").toEqual(["undefined-rule:5 nope"]);
  editor.type(CONFIG, editor.read(CONFIG).replace("more", "less"));
  await editor.shown(CONFIG).toEqual(["missing-file:5 less.yaml"]);
});

test("each file finds its own project", async () => {
  const editor = await startEditor({
    ...project(),
    [`näher #2/${CONFIG}`]: "dictionary: [own.ebnf, ../lib/far.ebnf]\nclosd: true",
    "näher #2/own.ebnf": "own = far + sku ;",
    "lib/far.ebnf": "far = [ own ] + nope ;",
    "alone.ebnf": "alone = order ;",
  });
  const asVsCodeSpellsIt = editor.uriOf("näher #2/own.ebnf").replace("own", "%6Fwn");
  editor.type("lib/far.ebnf");
  await editor.shown("lib/far.ebnf").toEqual(["undefined-rule:1 nope"]);
  editor.type(asVsCodeSpellsIt, "own = far + sku ;");
  editor.type("alone.ebnf");
  editor.type("untitled:Untitled-1", "new = alone ;");
  editor.type("common/types.ebnf", "sku = text ;");
  await editor.shown(asVsCodeSpellsIt).toEqual(["undefined-rule:1 sku"]);
  await editor
    .shown("alone.ebnf")
    .toEqual(["unlisted-dictionary:1 alone = order ;", "undefined-rule:1 order"]);
  await editor.shown("untitled:Untitled-1").toEqual(["undefined-rule:1 alone"]);
  await editor.shown("common/types.ebnf").toEqual(["undefined-rule:1 text"]);
});

test("a change on disk is seen, and so is a new config", async () => {
  const editor = await startEditor({ "api.ebnf": ORDERS });
  editor.type("api.ebnf");
  await editor.shown("api.ebnf").toContain("undefined-rule:4 sku");
  editor.write(project());
  await editor.shown("api.ebnf").toEqual([]);
  editor.write({ "common/types.ebnf": "sku = nope ;" });
  await editor.shown("common/types.ebnf").toEqual(["undefined-rule:1 nope"]);
});

test("ranges count UTF-16 units, whatever the line ends and with a byte order mark", async () => {
  const editor = await startEditor();
  editor.type("a.ebnf", '\ufeffa = "😀": nope\r\n  + "𝒳": nada\r  + b: nix ;');
  await editor
    .shown("a.ebnf")
    .toEqual(
      expect.arrayContaining(["undefined-rule:1 nope", "undefined-rule:2 nada", "undefined-rule:3 nix"]),
    );
});

test.each([
  { fault: "a broken rule", text: "broken = onlyHere + + ;", want: "syntax:5 +" },
  {
    fault: "an open comment",
    text: "(* About onlyHere\n   and more\nbroken = string ;",
    want: "syntax:5 (*",
  },
  { fault: "an open comment in a rule", text: "broken = sku (* note\n + onlyHere ;", want: "syntax:5 (*" },
])("$fault hides no other finding, and causes none", async ({ text, want }) => {
  const editor = await startEditor(project());
  const rest = `onlyHere = "a" + n: 1 | "b" + n: 2 ; (* @structural discriminated_oneof kind *)
(* Find.
   Endpoint: GET /find
   Finds it. *)
find = [ a: string + b: string ] + [ twice ] ;
twice = k: string | k: string ;
spare = string ;
(* Use.
   Endpoint: POST /use
   Uses it. *)
user = broken | ( sku + date ) ;`;
  editor.type("api.ebnf", `${ORDERS}${text}\n${rest}`);
  const codes = () => editor.findings("api.ebnf")?.map((one, at) => (at === 0 ? one : one.split(":")[0]));
  await editor
    .eventually(codes)
    .toEqual([want, "query-constraint", "ambiguous-choice", "oas3-unused-component"]);
});

test("a broken rule hides only the cross-field rules that may be about it", async () => {
  const editor = await startEditor();
  editor.type(
    "a.ebnf",
    "a = [ x: 1 ] + [ y: 1 ] + ;\n(* @mutual_exclusion x, y *)\n(* @mutual_exclusion p, q *)\nb = p: 1 ;",
  );
  await editor.shown("a.ebnf").toEqual(expect.arrayContaining(["syntax:1 +", "bad-annotation:3 p, q"]));
  expect(editor.findings("a.ebnf")!.filter((one) => one.includes(":2"))).toEqual([]);
});

test("the server survives every prefix of the example as it is typed", async () => {
  const editor = await startEditor();
  const example = readFileSync(join(ROOT, "examples/print-and-mail/api.ebnf"), "utf8");
  const methods = [
    "hover",
    "completion",
    "definition",
    "references",
    "documentSymbol",
    "foldingRange",
    "formatting",
    "codeAction",
  ];
  for (let end = 0; end <= example.length; end++) {
    editor.type("api.ebnf", `${example.slice(0, end)}┆`);
    // A request is answered from a compile of this very text. Among words, only a long run asks at every key.
    const isAmongWords = /^[\w\s]{2}$/.test(example.slice(end - 1, end + 1)) && end % 11 > 0;
    if (process.env.RUNS || !isAmongWords) await editor.ask(methods[end % methods.length]!);
  }
  await editor.ask("codeAction");
  expect(editor.findings("api.ebnf")!.filter((one) => /^(syntax|undefined-rule)/.test(one))).toEqual([]);
  expect([editor.messages, editor.printed.stderr]).toEqual([[], ""]);
  await editor.connection.sendRequest("shutdown");
  await editor.connection.sendNotification("exit");
  expect(await editor.ended).toBe(0);
}, 600_000);

test("a build loads none of the server", async () => {
  const spy = `const fs = require("fs"), read = fs.readFileSync;
fs.readFileSync = (path, ...more) => (/chunks.*cjs$/.test(path) && console.log(path), read(path, ...more));`;
  const { exec } = scratch({ ...project(), "spy.cjs": spy });
  const { stdout, exitCode } = await exec(process.execPath, ["-r", "./spy.cjs", CLI, "build"]);
  const chunks: string[] = stdout.split("\n").filter((line) => line.endsWith(".cjs"));
  const sources = chunks.flatMap((chunk) => JSON.parse(readFileSync(`${chunk}.map`, "utf8")).sources);
  expect([exitCode, sources.some((source) => source.endsWith("src/emit/compile.ts"))]).toEqual([0, true]);
  expect(sources.filter((source) => /src\/lsp\/|vscode-/.test(source))).toEqual([]);
});
