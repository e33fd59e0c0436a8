import { describe, expect, test } from "vitest";
import { findPayloadSchema } from "../../src/validate/target.js";
import { payloadValidator } from "../../src/validate/validate.js";
import { specWith } from "../diff/support/specs.js";
import { compile, CURSOR, reshaped, VERSIONS } from "../support/compile.js";

const DICTIONARY = `letter = to: address + [ copies ] + [ tags: 1{ string } ] + [ from: ( address | null ) ] ;
address = zip: string + [ since: date ] ; (* @closed *)
copies = integer ; (* @constraint exclusiveMinimum=0 *)
source = id | link | ( zip: integer + name: string ) | ( zip: integer + part: string + name: string ) ;
id = integer ;
link = uri ;
payment = card | bank ; (* @structural discriminated_oneof kind *)
card = "card" + number: string ;
bank = "bank" + iban: string ;
job = ( text: string + [ font: string ] | file: string )
  + [ width: integer + height: integer ]
  + [ day: date | now: boolean ] ;
options = [ template ] + [ colour ] + [ paper ] ;
template = string ; colour = "mono" | "full" ; paper = "plain" | "gloss" ;
size = "auto" | copies ;
(* @mutual_exclusion template, colour
   @end_mutual_exclusion
   @valid_combinations
   colour=mono: paper must be one of (plain)
   @end_valid_combinations *)`;

/** The rule, the payload with a mark where the finding must stand, the message, and part of the remedy. */
const ROWS = [
  [
    "letter",
    '┆{"too": {}}',
    "The payload lacks the required field `to` (api.ebnf:1).",
    "Is `too` meant to be `to`?",
  ],
  ["letter", '{"to": {┆"zip": 1}}', "`to.zip` is 1, but must be a string (api.ebnf:2).", "Put it in quotes"],
  [
    "address",
    '{"zip": "1", ┆"sinse": 1}',
    "`sinse` is not a field of this record, which is closed (api.ebnf:2).",
    "`since`",
  ],
  [
    "address",
    '{"zip": "1", ┆"since": "1/2/30"}',
    '`since` is "1/2/30", but must have the format `date`, such as "2030-01-31" (api.ebnf:2).',
  ],
  ["letter", '{"to": {"zip": ""}, ┆"copies": 0}', "`copies` is 0, but must be more than 0 (api.ebnf:3)."],
  [
    "letter",
    '{"to": {"zip": ""}, ┆"tags": []}',
    "`tags` has 0 items, but must have at least 1 (api.ebnf:1).",
  ],
  [
    "letter",
    '{"to": {"zip": ""}, "tags": ["a", ┆null]}',
    "`tags[1]` is null, but must be a string (api.ebnf:1).",
  ],
  ["letter", '{"to": {"zip": ""}, ┆"from": {}}', "`from` lacks the required field `zip` (api.ebnf:2)."],
  ["letter", '{"to": {"zip": ""}, ┆"from": 1}', "`from` is 1, but must be an object or null (api.ebnf:1)."],
  [
    "source",
    '{┆"id": "7"}',
    '`id` is "7", but must be an integer (api.ebnf:5). The nearest branch for the payload is `id`.',
    "Remove the quotes",
  ],
  [
    "source",
    '┆{"zip": 1, "part": "a"}',
    "The payload lacks the required field `name` (api.ebnf:4). The nearest branch for the payload is `zip + part + name`.",
  ],
  [
    "source",
    '{"id": 1, ┆"link": "https://example.com"}',
    "The payload mixes the fields of different branches: `id` with `link` (api.ebnf:4).",
  ],
  [
    "source",
    '┆{"lnik": 1}',
    "The payload has the fields of no branch: it needs `id`, `link`, `zip + name` or `zip + part + name` (api.ebnf:4).",
    "meant to be `link`",
  ],
  ["source", "┆7", "The payload is 7, but must be an object (api.ebnf:4).", '`{"id": ...}`'],
  [
    "payment",
    '┆{"number": "1"}',
    'The payload lacks `kind`, which says which branch it is: "card" or "bank" (api.ebnf:7).',
  ],
  [
    "payment",
    '{┆"kind": "Card"}',
    '`kind` is "Card", but must be "card" or "bank" (api.ebnf:7).',
    'Did you mean "card"?',
  ],
  [
    "payment",
    '┆{"kind": "bank", "number": "1"}',
    "The payload lacks the required field `iban` (api.ebnf:9). The nearest branch for the payload is `bank`.",
  ],
  [
    "job",
    '{"file": "a", ┆"font": "b"}',
    "The payload mixes the fields of different branches: `file` with `font` (of `text + [ font ]`) (api.ebnf:10).",
  ],
  ["job", "┆{}", "The payload has the fields of no branch: it needs `text` or `file` (api.ebnf:10)."],
  [
    "job",
    '{"file": "a", ┆"width": 1}',
    "The payload has `width` without `height`, but these go together: all or none (api.ebnf:11).",
  ],
  [
    "job",
    '{"file": "a", "day": "2030-01-31", ┆"now": true}',
    "The payload mixes the fields of different branches: `day` with `now` (api.ebnf:12).",
  ],
  [
    "options",
    '{"template": "a", ┆"colour": "full"}',
    "The payload has `template` and `colour`, which exclude each other (api.ebnf:16).",
  ],
  [
    "options",
    '{"colour": "mono", ┆"paper": "gloss"}',
    '`paper` is "gloss", but while `colour` is "mono" it must be "plain" (api.ebnf:19).',
  ],
  ["size", '┆"atuo"', 'The payload is "atuo", but must be "auto" or an integer (api.ebnf:15).'],
  ["size", "┆0", "The payload is 0, but must be more than 0 (api.ebnf:3)."],
];

function check(spec, rule: string, text: string) {
  return payloadValidator(spec, findPayloadSchema(spec.root, rule, {}))({ path: "/payload.json", text });
}

/** The same for a spec in the forms that are written. */
const WRITTEN_ROWS = [
  ["source", "{}", "The payload has the fields of no branch: it needs `id`, `link` or `zip` (api.ebnf:4)."],
  [
    "source",
    '{"id": 1, "link": "a:b"}',
    "The payload has `id` and `link`, which exclude each other (api.ebnf:4).",
  ],
  ["job", '{"file": "a", "font": "b", "text": "c"}', "`file`"],
  ["job", "{}", "The payload has the fields of no branch: it needs `text` or `file` (api.ebnf:10)."],
  ["job", '{"file": "a", "width": 1}', "The payload has `width`, so it also needs `height` (api.ebnf:11)."],
  [
    "job",
    '{"file": "a", "day": "2030-01-31", "now": true}',
    "has `day` and `now`, which exclude each other (api.ebnf:12).",
  ],
  [
    "options",
    '{"template": "a", "colour": "full"}',
    "has `template` and `colour`, which exclude each other (api.ebnf:16).",
  ],
  [
    "options",
    '{"colour": "mono", "paper": "gloss"}',
    'while `colour` is "mono" it must be "plain" (api.ebnf:19).',
  ],
  ["tagged", '{"kind": "a"}', "The payload lacks the required field `x` (api.ebnf:21)."],
];

describe.each(VERSIONS)("in OpenAPI %s", (version) => {
  test.each(WRITTEN_ROWS)("the written %s refuses %s", async (rule, given, message) => {
    const result = await compile(
      `${DICTIONARY}\ntagged = [ n: 1 ] + ( kind: "a" + x: 1 | kind: "b" + y: 1 ) ;`,
      { version },
    );
    const spec = { ...result.compiled.spec, root: reshaped(result) };
    expect(check(spec, rule, given).map((found) => found.message)).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test.each(ROWS)("%s refuses %s", async (rule, given, message, remedy = "") => {
    const { compiled } = await compile(DICTIONARY, { version });
    expect(check(compiled.spec, rule, given.replace(CURSOR, ""))).toMatchObject([
      { message, remedy: expect.stringContaining(remedy), span: { start: given.indexOf(CURSOR) } },
    ]);
  });
});

test.each([
  { schema: { dependentRequired: { a: ["b"] } }, given: { a: 1 }, want: "has `a`, so it also needs `b`" },
  {
    schema: { if: { required: ["a"] }, then: { required: ["b"] } },
    given: { a: 1 },
    want: "required field `b`",
  },
  {
    schema: { prefixItems: [{ type: "string" }], items: false },
    given: ["a", 1],
    want: "`[1]` is not allowed here",
  },
  { schema: { uniqueItems: true }, given: [1, 2, 1], want: "`[2]` repeats an earlier item" },
  {
    schema: { patternProperties: { "^x": { type: "string" } } },
    given: { "x y": 1 },
    want: '`["x y"]` is 1',
  },
  {
    schema: { oneOf: [{ type: "number" }, { type: "integer" }] },
    given: 1,
    want: "fits a number and an integer alike",
  },
  { schema: { contains: { const: 1 } }, given: [2], want: "does not meet the schema's `contains`" },
])("an overlay's schema is explained too: $want", ({ schema, given, want }) => {
  expect(check(specWith({ body: schema }), "body", JSON.stringify(given))).toMatchObject([
    { message: expect.stringContaining(want) },
  ]);
});

test("a field that is sent the wrong way is told, in the branch that the payload takes", async () => {
  const { compiled } = await compile(`(* Endpoint: POST /a
    @response 200 a *)
    a = { card | cash } ;
    card = id: 1 (* @constraint readOnly=true *) + pin: 1 (* @constraint writeOnly=true *) ;
    cash = coins: 1 + id: 1 ;`);
  const told = (response?: string) =>
    payloadValidator(
      compiled.spec,
      findPayloadSchema(compiled.spec.root, "POST /a", {}, { response }),
    )({
      path: "p.json",
      text: '[{"coins": 1, "id": 1}, {"id": 1, "pin": 1}]',
    }).map(({ code, message }) => `${code} ${message.split(" ")[0]}`);
  expect([told(), told("200")]).toEqual([["payload-direction `[1].id`"], ["payload-direction `[1].pin`"]]);
});
