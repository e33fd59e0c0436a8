// The last step of a build, after overlays: with `null`, `readOnly` and `writeOnly`, it changes no verdict in either direction.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SchemaChecker } from "../../src/schema/checker.js";
import { bodyPath, VERSIONS } from "../support/compile.js";
import { built } from "../support/project.js";

const RUNS = Number(process.env.RUNS ?? 150);
const SEED = Number(process.env.SEED ?? 1);

const flag = fc.constantFrom(
  "",
  "",
  "(* @constraint readOnly=true *)",
  "(* @constraint writeOnly=true *)",
  "(* Prose. *)",
);
const value = fc
  .constantFrom("word", "alias", "part", "state", "string", "{ word }")
  .chain((type) =>
    fc.constantFrom(type, `( ${type} | null )`, `( ${type} | null )`, `( ${type} | 1 | null )`),
  );
const field = (name: string) => fc.tuple(value, flag).map(([type, note]) => `${name}: ${type} ${note}\n`);

const dictionary = fc
  .tuple(field("a"), field("b"), field("c"), fc.nat(5), fc.array(flag, { minLength: 4, maxLength: 4 }))
  .map(([a, b, c, form, flags]) => {
    const forms = [
      `${a} + ${b} + [ ${c} ]`,
      `${a} + [ ${b} + ${c} ]`,
      `${a} + ( ${b} | ${c} )`,
      `${a} | ${a} + ${b} | ${c}`,
    ];
    return `(* Endpoint: POST /a/{id} *)
      send = id: string + ${form < 4 ? `( ${forms[form]} )` : `...inner + ${c}`} ;
      (* Endpoint: POST /b *)
      whole = ${forms[form % 4]} ;
      inner = ${a} + ${b} ;
      word = string ; ${flags[0]}
      alias = word ; ${flags[1]}
      part = p: integer ; ${flags[2]}
      state = "x" | "y" ; ${flags[3]}`;
  });

const OWN_CHOICE = { oneOf: [{ type: "string" }, { nullable: true, enum: [null] }] };
const change = fc.constantFrom<object>(
  { readOnly: true },
  { writeOnly: true },
  { nullable: true },
  { description: "Mine." },
);
const overlay = fc
  .dictionary(
    fc.constantFrom("word", "alias", "part", "state", "whole"),
    fc.oneof(change, change, fc.constant({ maxLength: 1 })),
    { maxKeys: 2 },
  )
  .chain((schemas) =>
    fc.dictionary(fc.constantFrom("a", "b", "c"), change, { maxKeys: 2 }).map((fields) => ({
      components: {
        schemas: { ...schemas, whole: { ...schemas.whole, properties: { ...fields, mine: OWN_CHOICE } } },
      },
    })),
  );

const HELD = [undefined, null, "x", "zz", { p: 1 }, ["x"]];
const VALUES = HELD.flatMap((a) =>
  HELD.flatMap((b) => HELD.map((c) => JSON.parse(JSON.stringify({ a, b, c })))),
);

test(
  "reshaping changes no verdict on what overlays have changed, and keeps their forms",
  { timeout: 0 },
  async () => {
    const property = fc.asyncProperty(
      dictionary,
      overlay,
      fc.constantFrom(...VERSIONS),
      fc.constantFrom(1, 2),
      async (text, changes, openapi, language) => {
        const files = { "api.ebnf": text, "changes.yaml": changes };
        const [plain, written] = [
          await built(files, { openapi, language }, { plainForms: true }),
          await built(files, { openapi, language }),
        ];
        fc.pre(plain.root !== undefined);
        for (const direction of ["request", "response"] as const) {
          const [before, after] = [plain, written].map(({ root }) => {
            const checker = new SchemaChecker(root, direction);
            return ["/a/{id}", "/b"].map((route) =>
              [null, ...VALUES].filter((each) => checker.accepts([...bodyPath(route), "schema"], each)),
            );
          });
          expect(after).toEqual(before);
        }
        expect(written.schemas.whole.properties.mine).toEqual(plain.schemas.whole.properties.mine);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  },
);

const SEND = "(* Endpoint: POST /a/{id} *)\nsend = id: integer + owner: ( code | null ) ;\ncode = string ;";
const withSchemas = (schemas: object) =>
  built({ "api.ebnf": SEND, "more.yaml": { components: { schemas } } });

test("an overlay's prose reaches a component that the last step makes", async () => {
  const { schemas, labels } = await withSchemas({ sendBody: { description: "Mine." } });
  expect([schemas.sendBody.description, schemas.sendBody.required, labels]).toEqual(["Mine.", ["owner"], []]);
});

test("any other change to such a component is reported", async () => {
  const { labels } = await withSchemas({ sendBody: { maxProperties: 3 } });
  expect(labels).toEqual(["overlay-no-effect more.yaml:3"]);
});

test("a limit that the last step copies brings back no rule that was left out", async () => {
  expect(Object.keys((await withSchemas({ code: { maxLength: 3 } })).schemas)).toEqual(["code", "sendBody"]);
});

test("a field that an overlay removes is in no example, nor in the name of one", async () => {
  const { root } = await built({
    "api.ebnf": `(* Endpoint: POST /a\n @response 404 ticket *)\nticket = subject: string + [ zzScore: number | mood: string ] + notes: { [ zzScore: number ] } ;`,
    "public.yaml": {
      overlay: "1.1.0",
      info: { title: "a", version: "1" },
      actions: [{ target: "$..properties.zzScore", remove: true }],
    },
  });
  const { requestBody, responses } = root.paths["/a"].post;
  expect(JSON.stringify([requestBody.content, responses])).toMatch(/^(?!.*zzScore).*"subject"/);
});
