import fc from "fast-check";
import { expect, test } from "vitest";
import { valueAt } from "../../src/json/pointer.js";
import { seededIntegers } from "../../src/schema/sampling/random.js";
import { randomness, writeDictionary } from "../dictionary/exactness/dictionaries.js";
import { Interpreter } from "../dictionary/exactness/interpreter.js";
import { Judge } from "../dictionary/exactness/judge.js";
import { valuesFor } from "../dictionary/exactness/values.js";
import { onlyBodyPath, compile } from "../support/compile.js";
import { startEditor } from "./editor.js";

const RUNS = Number(process.env.RUNS ?? 60);
const SEED = Number(process.env.SEED ?? 1);
const OTHERS = "\nrec = k: 1 ; num = integer ;";

test("the old name stays as a label wherever it was sent", async () => {
  const editor = await startEditor();
  for (const [given, want, body = "string"] of [
    [
      "a = x + [ rec ] ; b = [ x ] ; c = k: x ; d = x ;",
      "a = x: y + [ rec ] ; b = [ x: y ] ; c = k: y ; d = y ;",
    ],
    [
      "(* Endpoint: PUT /a/{x} *) a = x ;\n(* Endpoint: PUT /b *) b = x ;",
      "(* Endpoint: PUT /a/{x} *) a = x: y ;\n(* Endpoint: PUT /b *) b = y ;",
    ],
    ["(* Endpoint: GET /a *) a = x ;", "(* Endpoint: GET /a *) a = x: y ;"],
    ["a = num + 1{ x }3 ; b = { x } ;", "a = num + xes: 1{ y }3 ; b = { y } ;"],
    ["a = num + x + { x } ; b = x + { x } ;", "a = num + xes: ( y + { y } ) ; b = y + { y } ;"],
    ["a = x | rec ; b = x | null ; c = x | 1 ;", "a = x: y | rec ; b = y | null ; c = y | 1 ;"],
    ["a = x | num ; (* @structural bare_oneof *)", "a = y | num ; (* @structural bare_oneof *)"],
    ["a = rec | x | null ; b = num + x | null ;", "a = rec | ( x: y ) | null ; b = ( num + x: y ) | null ;"],
    [
      "a = x | rec ; b = ...x + num ; c = partial<x> ;",
      "a = y | rec ; b = ...y + num ; c = partial<y> ;",
      "j: 1",
    ],
    ["a = x + num ; b = ...a - x ; (* @case snake *)", "a = x: y + num ; b = ...a - x ; (* @case snake *)"],
    ["g<x> = { x } + num ; a = g<x> ; h<t> = t + x ;", "g<x> = { x } + num ; a = g<y> ; h<t> = t + x: y ;"],
    [
      "a = x ; (* @structural single_field_wrapper *)",
      "a = x: y ; (* @structural single_field_wrapper *)",
      "j: 1",
    ],
    [
      "a = x | rec ; (* @structural named_wrapper_oneof *)",
      "a = x: y | rec ; (* @structural named_wrapper_oneof *)",
      "j: 1",
    ],
    [
      "b = a | num ; a = x | rec ; (* @structural transparent_oneof_grouping *)",
      "b = a | num ; a = x: y | rec ; (* @structural transparent_oneof_grouping *)",
    ],
    [
      'a = x | "b" + num ; (* @structural discriminated_oneof t *)',
      'a = y | "b" + num ; (* @structural discriminated_oneof t *)',
      '"x" + num',
    ],
    [
      "(* Endpoint: PUT /a/{x} *) a = x + query x + body x ;",
      "(* Endpoint: PUT /a/{x} *) a = x: y + query x: y + body y ;",
    ],
    [
      '(* Endpoint: PUT /a\n@request x\n@response 200 map<x> "x" *)',
      '(* Endpoint: PUT /a\n@request y\n@response 200 map<y> "x" *)',
    ],
    ["(* Endpoint: PUT /a\nx = integer ; *) a = 1 ;", "(* Endpoint: PUT /a\ny = integer ; *) a = 1 ;"],
    [
      "(* @numeric_constraints\nx: minLength=1\n@end_numeric_constraints *)",
      "(* @numeric_constraints\ny: minLength=1\n@end_numeric_constraints *)",
    ],
    [
      "a = [ x ] + [ num ] ; (* @mutual_exclusion x, num *)",
      "a = [ x: y ] + [ num ] ; (* @mutual_exclusion x, num *)",
    ],
  ]) {
    editor.type("api.ebnf", `${given}\n┆x = ${body} ;${OTHERS}`);
    expect(editor.applied(await editor.ask("rename", { newName: "y" }))).toEqual({
      "api.ebnf": `${want}\ny = ${body} ;${OTHERS}`,
    });
  }
  for (const [given, want] of [
    ["g<┆x> = { x } + [ x ] ; a = g<x> ; x = 1 ;", "g<y> = xes: { y } + [ x: y ] ; a = g<x> ; x = 1 ;"],
    [
      "┆x<t> = k: t ; a = x<1> + { x<2> } ; b = x<3> ;",
      "y<t> = k: t ; a = x: y<1> + xes: { y<2> } ; b = y<3> ;",
    ],
  ]) {
    editor.type("api.ebnf", given);
    expect(await editor.ask("prepareRename")).toMatchObject({ placeholder: "x" });
    expect(editor.applied(await editor.ask("rename", { newName: "y" }))).toEqual({ "api.ebnf": want });
  }
});

test("a rename that would change the API is refused, with the reason", async () => {
  const editor = await startEditor();
  for (const [text, reason, newName = "y"] of [
    ["a = ┆k: 1 ;", "a field's name"],
    ["a = ┆date ;", "No rule defines `date`"],
    ["┆a = 1 ;", "not a name", "b c"],
    ["┆a = 1 ;", "not a name", "12"],
    ["┆a = 1 ;", "reserved", "string"],
    ["┆a = 1 ;\nb = 2 ;", "already means something else, at api.ebnf:2", "b"],
    ["┆a = 1 ; b = k: date ;", "already means something else", "date"],
    ["┆a = 1 ; g<t> = k: t + j: a ;", "already means something else", "t"],
    ["┆a = 1 ;\nb = + ;", "mend this first. api.ebnf:2"],
    ["(* Endpoint: GET /a/{x}\n@request none *)\n┆x = integer ;", "A parameter there"],
    ["(* Endpoint: GET /a/{y}\n@request none *)\n┆x = integer ;", "A parameter there"],
    ["(* Endpoint: GET /a *)\n┆x = integer ;", "A parameter there"],
    ["(* Endpoint: GET /a *)\na = x ;\n┆x = integer ; b = k: a ;", "/components/schemas/a"],
    ["(* Endpoint: PUT /a *)\na = k: 1 ;\n┆standardResponse = k: 2 ;", "because of its name"],
    ["(* Endpoint: PUT /a *)\na = k: 1 ;\n┆x = k: 2 ;", "/responses/200", "standardResponse"],
    [
      'a = "b" + k: 1 | "c" + k: 2 ; (* @structural discriminated_oneof t *)\n┆t = "b" | "c" ;',
      "lists the tags",
    ],
  ]) {
    editor.type("api.ebnf", text);
    await expect(editor.ask("rename", { newName }), text).rejects.toThrow(reason);
  }
});

test("overlays, the baseline and the projects that share the file change too", async () => {
  const filesWith = (name: string, label: string, derived: string) => ({
    "common.ebnf": `${name} = k: string ;\r\npage<t> = { t } + k: 1 ;\r\n`,
    "a/api.ebnf": `(* Endpoint: PUT /a *)\na = ${label}${name} + page<${name}> ;`,
    "a/fragment.yaml": `components:\n  schemas:\n    "${name}": { description: An item. }\n    ${derived}: { title: Items }\n    more: { $ref: "#/components/schemas/${name}/properties/k" }\n`,
    "a/actions.yaml": `overlay: 1.0.0\ninfo: { title: t, version: "1" }\nactions:\n  - { target: "$.components.schemas['more', '${name}']", update: { title: item } }\n  - { target: $.components.schemas, update: { ${name}: { x-item: 1 } } }\n`,
    "a/ebnf-openapi.baseline.yaml": `version: 1\nfindings: [{ code: own, pointer: /components/schemas/${name} }]`,
    "b/api.ebnf": `b = [ ${label}${name} ] ;`,
  });
  const editor = await startEditor({
    ...filesWith("item", "", "pageOfItem"),
    "a/ebnf-openapi.yaml":
      "dictionary: [api.ebnf, ../common.ebnf]\noverlays: [builtin:auth.tokens, fragment.yaml, actions.yaml]",
    "b/ebnf-openapi.yaml": "dictionary: [api.ebnf, ../common.ebnf]",
  });
  editor.type("a/api.ebnf", editor.read("a/api.ebnf").replace("item", "it┆em"));
  expect(editor.applied(await editor.ask("rename", { newName: "good" }))).toEqual(
    filesWith("good", "item: ", "pageOfGood"),
  );
  await expect(editor.ask("rename", { newName: "more" })).rejects.toThrow("The rename would");

  editor.write({ "a/fragment.yaml": "components: { links: { next: { operationId: a } } }" });
  editor.type("a/api.ebnf", editor.read("a/api.ebnf").replace("a =", "┆a ="));
  await expect(editor.ask("rename", { newName: "c" })).rejects.toThrow("`@operationId`");
});

test("a rename changes no verdict", { timeout: 0 }, async () => {
  const editor = await startEditor();
  const judge = new Judge();
  const tally = { renamed: 0, refused: 0, labelled: 0, accepted: 0, rejected: 0 };
  const property = fc.asyncProperty(
    randomness.map((start) => writeDictionary(start())),
    fc.nat(),
    async (text, pick) => {
      const before = await compile(text);
      fc.pre(before.root !== undefined && !before.labels.some((label) => label.startsWith("list-of-itself")));
      const definitions = [...text.matchAll(/^\w+(?= =|<)|(?<=^\w+<)\w+/gm)];
      const { 0: name, index } = definitions[pick % definitions.length]!;
      editor.type("api.ebnf", `${text.slice(0, index)}┆${text.slice(index)}`);
      const edit = await editor.ask("rename", { newName: "fresh" }).catch((error) => {
        expect(error.message, text).toMatch(/^The rename would/);
        if (process.env.RUNS) console.log(name, error.message, `\n${text}`);
      });
      tally[edit ? "renamed" : "refused"] += 1;
      if (!edit) return;
      const renamed = editor.applied(edit)["api.ebnf"]!;
      if (/\w: [({ ]*fresh/.test(renamed)) tally.labelled += 1;
      const after = await compile(renamed);
      const interpreter = new Interpreter(text, false);
      const rules = [...interpreter.rules.keys()];
      // Each rule is judged as the body of its endpoint, which has the same place in both specs.
      const withBodies = ({ root }) => {
        const bodies = rules.map((rule) => [
          `body-${rule}`,
          valueAt(root, [...onlyBodyPath(root, `/${rule}`), "schema"]),
        ]);
        return {
          ...root,
          components: { schemas: { ...root.components.schemas, ...Object.fromEntries(bodies) } },
        };
      };
      const verdictsOn = judge.of([before, after].map(withBodies));
      const next = seededIntegers(text);
      for (const rule of rules) {
        for (const value of valuesFor(interpreter, rule, (below) => next(0, below - 1), 20)) {
          const [was, is] = verdictsOn(`body-${rule}`, value);
          tally[was ? "accepted" : "rejected"] += 1;
          if (was !== is)
            expect.fail(`${rule} on ${JSON.stringify(value)}: was ${was}\n${text}\n\n${renamed}`);
        }
      }
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  if (process.env.RUNS) console.log(tally);
  // Refusing all, or judging all alike, would change no verdict either.
  expect(tally.renamed).toBeGreaterThan(10 * tally.refused);
  expect(Math.min(tally.labelled * 4, tally.accepted, tally.rejected)).toBeGreaterThan(RUNS);
});
