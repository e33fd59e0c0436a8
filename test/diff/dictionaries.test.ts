import { describe, expect, test } from "vitest";
import { changesBetween, compiled, json, specOf } from "./support/specs.js";

/** `edit` replaces text in `given`, whose first line is line 2. Each change is told up to its full stop. */
const ROWS = [
  {
    name: "a renamed rule",
    given: "body = to: home ;\nhome = zip: string ;",
    edit: [/home/g, "address"],
    want: [],
  },
  {
    name: "a new order",
    given:
      'body = c: ( "x" | "y" ) + ( a: string | b: string ) + d: d ;\nd = ( e: string ) | ( f: string ) ;',
    edit: [
      /.*/s,
      'body = d: d + ( b: string | a: string ) + c: ( "y" | "x" ) ;\nd = ( f: string ) | ( e: string ) ;',
    ],
    want: [],
  },
  { name: "new prose", given: "body = a: string ;", edit: [";", "; (* A body. *)"], want: [] },
  {
    name: "a record's fields moved to a spread",
    given: "body = a: string + b: string ;",
    edit: ["b: string ;", "...rest ;\nrest = b: string ;"],
    want: [],
  },
  {
    name: "an inline choice as a choice of records",
    given: "body = k: string + ( a: string | b: string ) ;",
    edit: [/=.*/, "= ( k: string + a: string ) | ( k: string + b: string ) ;"],
    want: ["safe 2: `body` was `k + [ a ] + [ b ]`, and is now `k + a` or `k + b`"],
  },
  {
    name: "a new optional field",
    given: "body = a: string\n ;",
    edit: [" ;", "+ [ b: string ] ;"],
    want: ["safe 3: `body` has the new optional field `b`"],
  },
  {
    name: "a new required field",
    given: "body = a: string\n ;",
    edit: [" ;", "+ b: string ;"],
    want: ["breaking 3: `body` has the new required field `b`"],
  },
  {
    name: "an optional field made required",
    given: "body = a: string\n+ [ b: string ] ;",
    edit: [/[[\]]/g, ""],
    want: ["breaking 3: `body` now requires `b`"],
  },
  {
    name: "a dropped field",
    given: "body = a: string\n+ [ b: string ] ;",
    edit: [/\+.*]/, ""],
    want: ["risky 2: `body` no longer has the optional field `b` (was at line 3)"],
  },
  {
    name: "a field dropped from a closed record",
    given: "body = a: string + [ b: string ] ; (* @closed *)",
    edit: [/\+.*]/, ""],
    want: ["breaking 2: `body` no longer has the optional field `b` (was at line 2)"],
  },
  {
    name: "a record that is closed",
    given: "body = a: string ;",
    edit: [";", "; (* @closed *)"],
    want: ["breaking 2: `body` no longer allows fields that it does not declare"],
  },
  {
    name: "a type behind several aliases",
    given: "body = a + b ;\na = id ;\nb = id ;\nid = string ;",
    edit: ["string", "integer"],
    want: ["breaking 5: `id` was a string, and is now an integer"],
  },
  {
    name: "a field that refers to another rule",
    given:
      "body = a: short + b: short + c: long ;\nshort = string ; (* @constraint maxLength=3 *)\nlong = string ;",
    edit: ["c: long", "c: short"],
    want: ["breaking 2: `body.c` now has `maxLength 3`"],
  },
  {
    name: "an integer made a number",
    given: "body = a: integer ;",
    edit: ["integer", "number"],
    want: ["safe 2: `body.a` was an integer, and is now a number"],
  },
  {
    name: "a nullable reference",
    given: "body = a: b ;\nb = c: string ;",
    edit: ["a: b", "a: ( b | null )"],
    want: ["safe 2: `body.a` can now be null"],
  },
  {
    name: "a change behind a nullable reference",
    given: "body = a: ( b | null ) + d: b ;\nb = c: string ;",
    edit: ["string", "date"],
    want: ['breaking 3: `b.c` now has `format "date"`'],
  },
  {
    name: "an enum's values",
    given: 'body = a ;\na = "x" | "y"\n ;',
    edit: ['| "y"\n', '\n| "z"'],
    want: ['breaking 3: `a` no longer allows "y" (was at line 3)', 'safe 4: `a` now allows "z"'],
  },
  {
    name: "a value removed from an enum that is part of another",
    given: 'body = all + some ;\nall = some | "z" ;\nsome = "w" | "x" | "y" ;',
    edit: [' | "y"', ""],
    want: ['breaking 4: `some` no longer allows "y" (so too `all`; was at line 4)'],
  },
  {
    name: "a field made required in a rule that is spread",
    given: "body = ...base + inner ;\ninner = ...base + b: string ;\nbase = [ a: string ] ;",
    edit: ["[ a: string ]", "a: string"],
    want: ["breaking 4: `inner` now requires `a` (so too `body`)"],
  },
  {
    name: "a tighter limit",
    given: "body = a ;\n(* @constraint maximum=9 *)\na = integer ;",
    edit: ["maximum=9", "exclusiveMaximum=9"],
    want: ["breaking 3: `a` now has `exclusiveMaximum 9`, in place of `maximum 9`"],
  },
  {
    name: "the same limit in other words",
    given: "body = a ;\n(* @constraint minimum=1 *)\na = integer ;",
    edit: ["minimum=1", "exclusiveMinimum=0"],
    want: [],
  },
  {
    name: "another pattern",
    given: 'body = a ;\na = string ; (* @constraint pattern="^a" *)',
    edit: ["^a", "^[ab]"],
    want: ['unjudged 3: `a` now has `pattern "^[ab]"`, in place of `pattern "^a"`'],
  },
  {
    name: "a field made read-only",
    given: "body = a + b: string ;\na = string ;",
    edit: ["a = string ;", "a = string ; (* @constraint readOnly=true *)"],
    want: ["breaking 2: `body` now marks the required field `a` as read-only"],
  },
  {
    name: "a new branch that overlaps the others",
    given: "body = ( a: string + n: string ) | ( z: string + n: string )\n ;",
    edit: [" ;", "| ( a: string + z: string + n: string ) ;"],
    want: ["safe 3: `body` has the new branch `a + z + n`"],
  },
  {
    name: "that branch removed",
    given:
      "body = ( a: string + n: string ) | ( z: string + n: string )\n| ( a: string + z: string + n: string ) ;",
    edit: [/\n.*/, " ;"],
    want: ["breaking 2: `body` no longer has the branch `a + z + n` (was at line 3)"],
  },
  {
    name: "a branch removed from an inner choice",
    given:
      "body = outer + inner ;\nouter = inner | ( c: string ) ;\ninner = ( a: string ) | ( b: string ) | ( d: string ) ;",
    edit: [" | ( d: string )", ""],
    want: ["breaking 4: `inner` no longer has the branch `d` (was at line 4)"],
  },
  {
    name: "a record that becomes a choice of other records",
    given: "body = a: string ;",
    edit: ["a: string", "( b: string ) | ( c: string )"],
    want: ["breaking 2: `body` was `a`, and is now `b` or `c`"],
  },
  {
    name: "a new inline branch",
    given: "body = k: string + ( a: string | b: string\n) ;",
    edit: ["\n)", "\n| c: string )"],
    want: ["safe 3: `body` now allows `c` without `a` or `b`"],
  },
  {
    name: "an inline branch removed",
    given: "body = k: string\n+ ( a: string | b: string | c: string ) ;",
    edit: [" | c: string", ""],
    want: ["breaking 3: `body` no longer allows `c` without `a` or `b`"],
  },
  {
    name: "two optional fields made a group",
    given: "body = k: string\n+ [ a: string ] + [ b: string ] ;",
    edit: ["] + [", "+"],
    want: ["breaking 3: `body` no longer allows `b` without `a`"],
  },
  {
    name: "a new mutual exclusion",
    given: "body = [ a ] + [ b ] ;\na = string ; b = string ;",
    edit: [/$/, "\n(* @mutual_exclusion a, b\n@end_mutual_exclusion *)"],
    want: ["breaking 4: `body` no longer allows `a` and `b` together"],
  },
  {
    name: "a narrower valid combination",
    given:
      'body = a + b ;\na = "x" | "y" ; b = "p" | "q" | "r" ;\n(* @valid_combinations\na=x: b must be one of (p|q)\n@end_valid_combinations *)',
    edit: ["p|q", "p"],
    want: ['breaking 5: `body` no longer allows `a` = "x" and `b` = "q" together'],
  },
  {
    name: "a renamed tag",
    given:
      'body = card | cash ; (* @structural discriminated_oneof kind *)\ncard = "card" + n: string ;\ncash = "cash" + n: string ;',
    edit: ['"cash"', '"coins"'],
    want: [
      'breaking 4: `cash.kind` no longer allows "cash" (was at line 4)',
      'safe 4: `cash.kind` now allows "coins"',
    ],
  },
  {
    name: "a change in a recursive rule",
    given: "body = [ parts: { body } ]\n+ size: number ;",
    edit: ["number", "integer"],
    want: ["breaking 3: `body.size` was a number, and is now an integer"],
  },
] as const;

describe.each(["3.0", "3.1"] as const)("an edit to a request, in OpenAPI %s", (version) => {
  test.each(ROWS)("$name", async ({ given, edit: [from, to], want }) => {
    const texts = [given, given.replace(from, to)].map((text) => `(* Endpoint: POST /it *)\n${text}`);
    const changesIn = async (forms: "plain" | "written") => {
      const [old, now] = await Promise.all(texts.map((text) => compiled(text, version, forms)));
      return changesBetween(old, now).map((change) => change.replace(/\. [^.]* POST \/it\.$/, ""));
    };
    expect(await changesIn("plain")).toEqual(want);
    const harms = (changes: string[]) => new Set(changes.flatMap((each) => /^(?!safe)\w+/.exec(each) ?? []));
    expect(harms(await changesIn("written"))).toEqual(harms(want));
  });
});

test("a branch that lacks only a newly required field is not called gone", async () => {
  const branch = (...names: string[]) => ({
    type: "object",
    required: names,
    properties: Object.fromEntries([...names, "pay"].map((name) => [name, { type: "string" }])),
  });
  const old = specOf({
    paths: { "/a": { post: { requestBody: json({ oneOf: [branch("a"), branch("b"), branch("a", "b")] }) } } },
  });
  const now = await compiled(
    "(* Endpoint: POST /a *)\nr = ( a | b | ( a + b ) ) + pay: string ; a = string ; b = string ;",
  );
  const messages = changesBetween(old, now).join("\n");
  expect(messages).toContain("now requires `pay`");
  expect(messages).not.toContain("no longer has the branch");
});
