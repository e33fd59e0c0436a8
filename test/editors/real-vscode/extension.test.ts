// The packed extension in real VS Code. `make test-vscode` runs this, and leaves its pictures in .tmp/vscode.
import fs from "node:fs";
import { expect, test } from "vitest";
import { QUIET } from "../../lsp/editor.js";
import { CLI } from "../../support/bundle.js";
import { PROJECT } from "../project.js";
import { eventually, openWindow } from "./workbench.js";

const API = `(* Place an order.
   Endpoint: POST /orders
   Takes the goods from stock.
   @tag Orders
   @response 201 order *)
placeOrder = lines: 1{ line } + [ note: string ] ;

(* An order that was placed. *)
order = id: uuid + state + lines: { line } ;

(* So many of one article. *)
line = sku + quantity: integer ;

(* How far an order has come. *)
state = "open" | "packed" | "sent" ;
`;
const SHOP = {
  "ebnf-openapi.yaml": `language: 2\ndictionary: [api.ebnf, common.ebnf]\noverlays: [builtin:auth.oauth2, extras.yaml]\n${QUIET}`,
  "api.ebnf": API,
  "common.ebnf":
    "(* A stock number. *)\nsku = string ; (* @hint static PEN-0042 *) (* @constraint maxLength=8 *)\n",
  "extras.yaml":
    'components:\n  schemas:\n    line: { properties: { sku: { $ref: "#/components/schemas/sku" } } }\n',
};

test("comments close as they are typed, and toggle", async () => {
  const { open, type, keyboard, text } = await openWindow({ "a.ebnf": "" });
  await open("a.ebnf");
  async function expectTyped(typed: string, want = typed) {
    await keyboard.press("Control+a");
    await keyboard.press("Delete");
    await type(typed);
    await eventually(text).toBe(want);
  }
  // The language's own pairs are in force once `(*` gets its end.
  await eventually(
    async () => (await keyboard.press("Control+a"), await keyboard.press("Delete"), await type("(*"), text()),
  ).toBe("(**)");
  await expectTyped("(* text *)");
  await expectTyped("(* text ", "(* text *)");
  await expectTyped("(* One.\nTwo (or 2 * 1), **bold**. *)");
  await expectTyped('a = ( b | "c" ) + [ d: { map<e> } ] ; (* Text. *)');

  const toggled = async (want: string) => (await keyboard.press("Control+/"), eventually(text).toBe(want));
  await expectTyped("a = 1 ; (* One. *)");
  await toggled("(* a = 1 ; (* One. *) *)");
  await toggled("a = 1 ; (* One. *)");
  await expectTyped("(* One. *)\na = 1 ; (* Two. *)");
  await keyboard.press("Control+a");
  await toggled("(* (* One. *)\na = 1 ; (* Two. *) *)");
  await keyboard.press("Control+Home");
  await toggled("(* One. *)\na = 1 ; (* Two. *)");
  await expectTyped("");
  await toggled("(*  *)");
  await type("x");
  await eventually(text).toBe("(* x *)");
});

test("a comment is completed as it is typed, and a slip is marked and mended", async () => {
  const { open, serverIsUp, type, keyboard, text, suggestions, picture, page } = await openWindow(SHOP);
  await open("api.ebnf", "placeOrder =");
  await serverIsUp();
  await open("api.ebnf");
  async function accept(typed: string, label: string) {
    // A slow machine may answer late, and VS Code drops an answer that the typing has overtaken.
    await keyboard.type(typed, { delay: 300 });
    await eventually(async () => (await suggestions())[0]).toBe(label);
    await keyboard.press("Tab");
  }
  await type("\n(* List the orders.\n   ");
  await accept("End", "Endpoint:");
  await accept(" GE", "GET");
  await accept(" /o", "/orders");
  await accept("\n@ta", "@tag");
  await accept(" Or", "Orders");
  await accept("\n@sec", "@security");
  await accept(" OA", "OAuth2");
  await type("\n@resp");
  await eventually(suggestions).toContain("@response");
  await keyboard.press("Control+Space");
  await page.locator(".suggest-details", { hasText: "It goes on an endpoint" }).waitFor();
  await picture("typing");
  await accept("o", "@response");
  await type(" 200 order *)\nlistOrders = [ since: datetme ] ;");
  const typed = "   Endpoint: GET /orders\n   @tag Orders\n   @security OAuth2\n   @response 200 order *)\n";
  await eventually(text).toContain(typed);

  await page.locator(".squiggly-error").first().waitFor();
  for (let steps = 0; steps < " ] ;".length; steps++) await keyboard.press("ArrowLeft");
  await keyboard.press("Control+.");
  await page.locator(".action-widget .focused", { hasText: "datetime" }).waitFor();
  await keyboard.press("Enter");
  await eventually(text).toContain("[ since: datetime ] ;");
  await eventually(() => page.locator(".squiggly-error").count()).toBe(0);
});

test("a hover has colours, and symbols and definitions lead across files", async () => {
  const { open, serverIsUp, command, pick, page, picture, keyboard, textsOf } = await openWindow(SHOP);
  const hover = async (text: string) => {
    await command("Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: text }).waitFor();
  };
  await open("api.ebnf", "placeOrder =");
  await serverIsUp();
  await open("api.ebnf", "line } + [");
  await hover("So many of one article.");
  const colours = page.locator(".monaco-hover .monaco-tokenized-source").first().locator("span");
  await eventually(() =>
    colours.evaluateAll((all) => new Set(all.map(({ className }) => className)).size),
  ).toBeGreaterThan(2);
  await picture("hover");
  await open("api.ebnf", "@response");
  await hover("Adds a response.");

  const activeTab = async () => (await textsOf(".tab.active")).join().replaceAll("\n", "");
  await pick("#sku", "sku");
  await eventually(activeTab).toContain("common.ebnf");
  await open("extras.yaml", "schemas/sku");
  await keyboard.press("F12");
  await eventually(activeTab).toContain("common.ebnf");
});

test("the unsaved text of an overlay gets findings, and a change on disk is seen", async () => {
  const { open, type, command, textsOf, path } = await openWindow(SHOP);
  const problems = async () => (await textsOf(".markers-panel .marker-message")).join();
  await open("extras.yaml", 'sku" }');
  await type("no");
  await command("Problems: Focus on Problems View");
  await eventually(problems).toContain("nosku");
  fs.appendFileSync(path("common.ebnf"), "nosku = strng ;\n");
  await eventually(problems).toContain("strng");
  await eventually(problems).not.toContain("nosku");
});

test("a rename changes every file, and a key that is pressed meanwhile garbles none", async () => {
  const slow = 'while (require("fs").existsSync(__dirname + "/wait"));\nmodule.exports = { rules: {} };';
  const { open, keyboard, page, text, command, read, path, type, picture } = await openWindow({
    ...SHOP,
    ".spectral.js": slow,
    wait: "",
  });
  async function rename() {
    await open("common.ebnf", "ku =");
    const input = page.locator(".rename-box input");
    await eventually(async () => (await input.isVisible()) || (await keyboard.press("F2"), false)).toBe(true);
    await input.fill("article");
    await keyboard.press("Enter");
  }
  const progress = page.locator(".statusbar-item", { hasText: "Renaming to article" });
  await rename();
  await progress.click();
  await page.getByRole("button", { name: "Cancel" }).click();
  await progress.waitFor({ state: "hidden" });

  await rename();
  await progress.waitFor();
  await type(" ");
  await page.getByText("A file changed meanwhile").first().waitFor();
  await picture("overtaken");
  fs.rmSync(path("wait"));
  expect(await text()).toBe(SHOP["common.ebnf"].replace("sku", "s ku"));
  await open("common.ebnf");
  await command("File: Revert File");

  await rename();
  await eventually(text).toContain("article = string");
  await command("File: Save All");
  await eventually(() => read("api.ebnf")).toContain("line = sku: article + quantity");
  await eventually(() => read("extras.yaml")).toContain('sku: { $ref: "#/components/schemas/article" }');
});

test("the preview follows the cursor and unsaved text, in both pages", async () => {
  const fillers = Array.from(
    { length: 12 },
    (_, at) =>
      `\n(* Endpoint: PUT /more/${at}\n   Sets it.\n   Keeps the number. *)\nmore${at} = n: integer ;\n`,
  );
  const { open, command, preview, type, picture, read } = await openWindow({
    ...SHOP,
    "api.ebnf": API + fillers.join(""),
  });
  const shown = preview.frameLocator("iframe:not(.loading)");
  const isAtTop = (selector: string) =>
    eventually(() =>
      shown
        .locator(selector)
        .first()
        .evaluate((part) => Math.abs(part.getBoundingClientRect().top - 80) < 80)
        .catch(() => false),
    ).toBe(true);
  await open("api.ebnf", "line = ");
  await command("View: Toggle Primary Side Bar Visibility");
  await command("ebnf-openapi: Open the preview to the side");
  await isAtTop("section#line");
  await open("api.ebnf", "more5");
  await isAtTop("section#more5");

  await open("api.ebnf", " ;\n\n(* How far");
  await type(" + [ gift: boolea");
  await preview.locator("#status", { hasText: "`boolea` is not defined" }).waitFor();
  await isAtTop("section#line");
  await type("n ]");
  await shown.locator("section#line tr", { hasText: "gift" }).waitFor();
  await preview.locator("#status").waitFor({ state: "hidden" });
  await isAtTop("section#line");
  await picture("preview");
  expect(read("api.ebnf")).not.toContain("gift");

  await shown.getByRole("link", { name: "API reference" }).click();
  await shown.locator("h1", { hasText: "Shop" }).waitFor();
  await open("api.ebnf", "PUT /more/7");
  await isAtTop('[data-section-id$="operation/more7"]');
  await open("api.ebnf", "Takes the goods");
  await type("Now ");
  await shown.getByText("Now Takes the goods").waitFor();
  await isAtTop('[data-section-id$="operation/placeOrder"]');
  await picture("reference");
  await shown.locator('a[href="dictionary.html#order"]').click();
  await isAtTop("section#order");
  await shown.locator('section#order table a[href="#state"]').click();
  await isAtTop("section#state");
});

test("commands start, build and import a project", async () => {
  const spec = {
    openapi: "3.0.3",
    info: { title: "Pets", version: "1" },
    paths: { "/pets": { get: { responses: { 204: { description: "None." } } } } },
  };
  const { command, answer, notices, exists, read, path, page, type, keyboard } = await openWindow({
    "pets.json": JSON.stringify(spec),
  });
  await command("ebnf-openapi: Start a project");
  await answer("Start a project", "first");
  await page.locator(".tab.active", { hasText: "api.ebnf" }).waitFor();
  await page.locator(".monaco-editor.focused").waitFor();
  await keyboard.press("Control+End");
  await type("\nunsaved = 1 ;");
  await command("ebnf-openapi: Build the project");
  await eventually(notices).toMatch(/build: .*Wrote/);
  expect(read("first/openapi/build/openapi.final.yaml")).toContain("unsaved:");

  await command("ebnf-openapi: Import an OpenAPI spec");
  await page.locator(".quick-input-list", { hasText: "pets.json" }).waitFor();
  await answer("The spec to import", path("pets.json"));
  await answer("Import pets.json", "pets");
  await eventually(notices).toContain("import: The project is written.");
  expect(exists("pets/ebnf-openapi.yaml")).toBe(true);
  await page.locator(".editor-instance", { hasText: "/pets" }).waitFor();
});

test("none of a workspace's code runs until it is trusted", async () => {
  const { open, command, notices, exists, trust, preview } = await openWindow(
    {
      ...PROJECT,
      "api.ebnf": PROJECT["api.ebnf"].replace("integr", "integer"),
      "functions/mark.js": 'require("fs").writeFileSync(__dirname + "/ran", "");\nmodule.exports = () => [];',
      "own.cjs": `require("fs").writeFileSync(__dirname + "/own-ran", "");\nrequire(${JSON.stringify(CLI)});`,
      ".vscode/settings.json": JSON.stringify({ "ebnfOpenapi.server": "${workspaceFolder}/own.cjs" }),
    },
    { isTrusted: false },
  );
  await open("api.ebnf");
  await eventually(notices).toContain("lint passes over the scripts");
  await command("ebnf-openapi: Open the preview to the side");
  await preview.frameLocator("iframe:not(.loading)").locator("section#letter").waitFor();
  await command("ebnf-openapi: Build the project");
  await eventually(notices).toContain("only in a workspace that you trust");
  expect(["own-ran", "functions/ran", "openapi"].filter(exists)).toEqual([]);

  await trust();
  await open("api.ebnf");
  await eventually(() => ["own-ran", "functions/ran"].every(exists)).toBe(true);
});
