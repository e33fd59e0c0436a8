import { expect, test } from "vitest";
import { applyReplacements } from "../../src/lsp/changes.js";
import { compile } from "../support/compile.js";
import { QUIET, startEditor } from "./editor.js";

const KNOWN = "\nname = string ; user = name + age: integer ;";
const GET = "(* Endpoint: GET /a";

/** The part in `«»` is what the first fix changes: `«before→after»`. */
function versionsOf(marked: string): [string, string] {
  return [marked.replace(/«([^]*)→[^]*»/, "$1"), marked.replace(/«[^]*→([^]*)»/, "$1")];
}

test.each([
  "a = «nmae→name» + user ;",
  "a = k: «int→integer» ;",
  "a = ...«user-age→user - age» ;",
  "a = ...«usre→user» ;",
  "a = ...user - «agee→age» ;",
  "a = user + «...→»name ;",
  "a = [ name ] «→+ »[ user ] ;",
  "a = name «→+ »user ;",
  "a = name + user «+→» ;",
  "a = name + user«→ ;»",
  "a = name + user «.→;»",
  "a = name + user «]→» ;",
  "a = name + [ user«→ ]» ;",
  "a«:→ =» name + user ;",
  '(* Endpoint: POST /a *) a = body "«multipart/formdata→multipart/form-data»": user ;',
  "(* Endpoint: «GTE→GET» /a *) a = user ;",
  "a = «qeury→query» name ;",
  "«// A note→(* A note *)»",
  "«/* A note */→(* A note *)»",
  "a = name «*)→» ;",
  "(* A note\n   in two lines«→ *)»",
  "a = name (* A note«→ *)»\n + user ;",
  "a = «k: [ name ]→[ k: name ]» ;",
  'a = k: «"x" | "y" | "z"→( "x" | "y" | "z" )» + name ;',
  "a = k: «name | null→( name | null )» ;",
  "a = name + «( user )→[ user ]» ;",
  "names = { «names→name» } ;",
  "names = «[ name ]→{ name }» ;",
  "a = «[ name | user ]→name | user» ;",
  "a = k: «{ name, user }→( name, user )» ;",
  'a = «→type: »"x" + name ;',
  "«string = letter ;→»",
  "«name = integer ;→»",
  `${GET} *) a = name ; g<x> = x + k: 1 ;«→ (* @reserved *)»`,
  "a = string ; (* «@depracated→@deprecated» *)",
  "a = string ; (* @constraint minLength=1, «maxLenght→maxLength»=2 *)",
  "a = string ; (* @constraint format=«emial→email» *)",
  "a = string ; (* @constraint pattern=«/^a$/→^a$» *)",
  "a = string ; (* @hint faker «frist_name→first_name» *)",
  "a = name | user ; (* @structural «bare_onof→bare_oneof» *)",
  `${GET} *) a = k: { 1 } (* @style «from→form» *) ;`,
  "(* «Endpoint GET→Endpoint: GET» /a *)",
  "(* Endpoint: «POSTT→POST» /a *)",
  `${GET}/«:name→{name}» *) a = name + k: 1 ;`,
  `${GET}/{«shopid→shopId»} *) a = shopId: 1 ;`,
  `${GET}/{shopId} *) a = path «shopid→shopId»: 1 ;`,
  `${GET}\n @request none\n @response 200 «usr→user» *)`,
  `${GET}«→\n   @request none»\n @response 200 a *)\na = k: 1 ;`,
  "(* @numeric_constraints\n «nme→name»: minLength=1\n @end_numeric_constraints *)",
  "(* @numeric_constraints\n name: minLength=1«→\n   @end_numeric_constraints» *)",
  "a = [ one: 1 ] + [ two: 2 ] ; (* @mutual_exclusion one, «twoo→two» *)",
])("%j", async (marked) => {
  const [before, after] = versionsOf(marked + KNOWN);
  const { findings } = await compile(before, { keepsGoing: true });
  const [fix] = findings.flatMap(({ fixes = [] }) => fixes);
  expect(fix && applyReplacements(fix.span.source, [fix])).toBe(after);
  expect((await compile(after)).labels).toEqual([]);
});

test("the editor is offered the fixes at its cursor, in a dictionary, an overlay, a ruleset and the config", async () => {
  const config = `${QUIET}dictionary: api.ebnf\noverlays: [builtin:auth.tokens, more.yaml]\n`;
  const files = {
    "ebnf-openapi.yaml": config,
    "api.ebnf": `${GET} *)\na = user + k: 1 ;${KNOWN}`,
    "more.yaml": "",
    ".spectral.yaml": "rules: {}",
  };
  const editor = await startEditor(files);
  const action = "overlay: 1.0.0\ninfo: { title: t, version: '1' }\nactions:\n  - target: ";
  for (const [name, marked] of [
    ["api.ebnf", "a = k: ┆nope ;\r\n«→\r\nnope = string ;\r\n»"],
    ["api.ebnf", `${GET}\n ┆@security «LongTokenAut→LongTokenAuth» *)\na = k: 1 ;`],
    ["ebnf-openapi.yaml", `${config}┆«closd→closed»: true`],
    ["ebnf-openapi.yaml", `${config}┆fieldCase: «snak→snake»`],
    ["ebnf-openapi.yaml", `${config}severity: { ┆«missing-pls→missing-plus»: off }`],
    ["ebnf-openapi.yaml", config.replace("more", "┆«mroe→more»")],
    ["ebnf-openapi.yaml", config.replace("builtin:auth.tokens", "┆builtin:auth.«token→tokens»")],
    ["more.yaml", "components: { schemas: { b: { ┆$ref: '#/components/schemas/«usr→user»' } } }"],
    [
      "more.yaml",
      "components: { schemas: { user: { properties: { ┆«agee→age»: { description: Years. } } } } }",
    ],
    ["more.yaml", "paths: { /a: { ┆«put→get»: { summary: Get. } } }"],
    ["more.yaml", 'x-zip: ┆«01234→"01234"»'],
    ["more.yaml", `${action.replace("target", "┆target")}$.components.schemas.«usr→user»\n    remove: true`],
    [".spectral.yaml", "rules: { a: { given: $, then: { ┆function: «truty→truthy» } } }"],
  ] as const) {
    const [before, after] = versionsOf(marked);
    editor.type(name, before);
    const fixed = async () => (await editor.ask("codeAction")).map(({ edit }) => editor.applied(edit)[name]);
    await editor.eventually(fixed).toContain(after.replace("┆", ""));
    await editor.close(name);
  }
});
