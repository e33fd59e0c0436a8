import { describe, expect, test } from "vitest";
import { compile, validator, VERSIONS } from "../support/compile.js";

interface Row {
  name: string;
  /** Its rule `a` is the one judged. */
  given: string;
  options?: object;
  warns?: string[];
  accepts: unknown[];
  refuses: unknown[];
}

const TAGGED = "(* @structural discriminated_oneof t *)";

const ROWS: Row[] = [
  {
    name: "ISO's comma, and every kind of literal",
    given: "a = k: ( “x” | ‘y’ | -1.5 | true ) , 'two words': 3 ;",
    accepts: [
      { k: "y", "two words": 3 },
      { k: -1.5, "two words": 3 },
    ],
    refuses: [{ k: "true", "two words": 3 }, { k: "x" }],
  },
  {
    name: "names in any script",
    given:
      "a = größe + 名前 + 2fa + ship-to ; größe = integer ; 名前 = string ; 2fa = boolean ; ship-to = null ;",
    accepts: [{ größe: 1, 名前: "n", "2fa": true, "ship-to": null }],
    refuses: [{ größe: "1", 名前: "n", "2fa": true, "ship-to": null }],
  },
  {
    name: "names that objects inherit",
    given: "a = constructor + [ toString ] ; constructor = integer ; toString = integer ;",
    accepts: [{ constructor: 1 }],
    refuses: [{}, { constructor: 1, toString: "x" }],
  },
  {
    name: "b + { b } as a rule",
    given: "a = b + { b } ; b = integer ;",
    accepts: [[1], [1, 2]],
    refuses: [[], { b: 1, bs: [] }],
  },
  {
    name: "b + { b } as a member",
    given: "a = k: 1 + b + { b }2 ; b = integer ;",
    accepts: [{ k: 1, bs: [1, 2, 3] }],
    refuses: [
      { k: 1, bs: [] },
      { k: 1, bs: [1, 2, 3, 4] },
    ],
  },
  {
    name: "bounds with no upper end",
    given: "a = k: 2:N{ 1 } + j: 1{ 1 }m ;",
    accepts: [{ k: [1, 1, 1], j: [1] }],
    refuses: [
      { k: [1], j: [1] },
      { k: [1, 1], j: [] },
    ],
  },
  {
    name: "a list's bounds and its constraint both hold",
    given: "a = 2{ 1 }3 ; (* @constraint minItems=1, maxItems=2 *)",
    accepts: [[1, 1]],
    refuses: [[1], [1, 1, 1]],
  },
  {
    name: "an optional field within a group",
    given: "a = [ k: 1 + [ j: 1 ] ] ;",
    accepts: [{}, { k: 1 }, { k: 1, j: 1 }],
    refuses: [{ j: 1 }],
  },
  {
    name: "an inline choice takes no stray field of another branch",
    given: "a = i: 1 + ( k: 1 | j: 1 + h: 1 ) ;",
    accepts: [{ i: 1, k: 1 }],
    refuses: [{ i: 1, k: 1, h: 1 }],
  },
  {
    name: "inline branches that give one field two types",
    given: "a = i: 1 + ( t: 'n' + v: integer | t: 's' + v: string ) ;",
    accepts: [
      { i: 1, t: "n", v: 1 },
      { i: 1, t: "s", v: "" },
    ],
    refuses: [{ i: 1, t: "n", v: "" }],
  },
  {
    name: "a choice of choices that overlap",
    given: "a = b | ( x: 1 + y: 1 ) ; b = x: 1 | z: 1 + y: 1 ;",
    accepts: [{ x: 1 }, { x: 1, y: 1 }, { z: 1, y: 1 }],
    refuses: [{ x: 1, y: 1, z: 1 }, { y: 1 }],
  },
  {
    name: "choices that contain each other",
    given: "a = b | ( x: 1 ) ; b = a | ( y: 1 ) ;",
    warns: ["ambiguous-choice", "ambiguous-choice"],
    accepts: [{ x: 1 }, { y: 1 }],
    refuses: [{}, { x: 1, y: 1 }],
  },
  {
    name: "a literal beside a format, which validators need not check",
    given: "a = 'never' | date ;",
    accepts: ["never", "2030-01-01"],
    refuses: [1],
  },
  {
    name: "limits of an inner choice, under an overlap",
    given: "a = b | ( x: 1 ) | ( x: 1 + y: 1 ) ; b = integer | string ; (* @constraint minimum=5 *)",
    accepts: [5, "s", { x: 1, y: 1 }],
    refuses: [4],
  },
  {
    name: "a joined enum keeps a part's limits",
    given: "a = b | 'x' ;\nb = c ; (* @constraint maximum=1 *)\nc = 1 | 2 ;",
    accepts: [1, "x"],
    refuses: [2],
  },
  {
    name: "a nullable scalar is still sent under its name",
    given: "a = b | c ; b = string | null ; c = integer ;",
    accepts: [{ b: null }, { c: 1 }],
    refuses: [null, "s"],
  },
  {
    name: "a nullable record with a group",
    given: "a = ( [ k: 1 + j: 1 ] ) | null ;",
    accepts: [null, {}],
    refuses: [{ k: 1 }],
  },
  {
    name: "a nullable enum of mixed types",
    given: "a = 'x' | 1 | null ;",
    accepts: ["x", 1, null],
    refuses: [2],
  },
  {
    name: "a limit on a nullable reference",
    given: "a = k: ( b | null ) (* @constraint maximum=2 *) ;\nb = integer ;",
    accepts: [{ k: null }, { k: 2 }],
    refuses: [{ k: 3 }],
  },
  {
    name: "inclusive and exclusive bounds together",
    given: "a = number ; (* @constraint minimum=2, exclusiveMinimum=1, maximum=5, exclusiveMaximum=5 *)",
    accepts: [2, 4.9],
    refuses: [1.5, 5],
  },
  {
    name: "closed by the config, wrappers too",
    given: "a = b | c ; b = k: ( j: 1 ) ; c = integer ;",
    options: { closed: true },
    accepts: [{ k: { j: 1 } }, { c: 1 }],
    refuses: [{ k: { j: 1, x: 1 } }, { c: 1, x: 1 }],
  },
  {
    name: "@closed on a choice closes the records that it names",
    given: "a = b | c ; (* @closed *)\nb = k: 1 ; c = j: 1 ;",
    accepts: [{ k: 1 }],
    refuses: [{ k: 1, x: 1 }],
  },
  {
    name: "fieldCase spells plurals and wrappers, but not quoted labels",
    given: "a = { lineItem } + 'keepIt': 1 ; lineItem = itemId | itemName ; itemId = 1 ; itemName = string ;",
    options: { fieldCase: "snake" },
    accepts: [{ line_items: [{ item_id: 1 }], keepIt: 1 }],
    refuses: [{ lineItems: [], keepIt: 1 }],
  },
  {
    name: "@case respells spread fields",
    given: "a = ...b + own_one: 1 ; (* @case camel *)\nb = spread_one: 1 ;",
    accepts: [{ spreadOne: 1, ownOne: 1 }],
    refuses: [{ spread_one: 1, ownOne: 1 }],
  },
  {
    name: "single_field_wrapper",
    given: "a = b ; (* @structural single_field_wrapper *)\nb = integer ;",
    accepts: [{ b: 1 }],
    refuses: [1],
  },
  {
    name: "named_wrapper_oneof",
    given: "a = b | c | null ; (* @structural named_wrapper_oneof *)\nb = k: 1 ; c = 'x' ;",
    accepts: [{ b: { k: 1 } }, { c: "x" }, null],
    refuses: [{ k: 1 }, { b: { k: 1 }, c: "x" }],
  },
  {
    name: "transparent_oneof_grouping",
    given:
      "a = g | d ; (* @structural named_wrapper_oneof *)\ng = b | c ; (* @structural transparent_oneof_grouping *)\nb = k: 1 ; c = j: 1 ; d = i: 1 ;",
    accepts: [{ b: { k: 1 } }, { d: { i: 1 } }],
    refuses: [{ g: { k: 1 } }, { k: 1 }],
  },
  {
    name: "the tag alone decides",
    given: `a = b | c ; ${TAGGED}\nb = 'b' + k: integer ; c = 'c' + j: integer ;`,
    accepts: [{ t: "b", k: 1, j: 1 }],
    refuses: [{ t: "b", j: 1 }, { k: 1 }],
  },
  {
    name: "tags on inline, bare and labelled branches",
    given: `a = 'b' + k: integer | ( 'c' ) | d | null ; ${TAGGED}\nd = t: 'd' + j: 1 ;`,
    accepts: [{ t: "b", k: 1 }, { t: "c" }, { t: "d", j: 1 }, null],
    refuses: ["c", { t: "d" }],
  },
  {
    name: "the tag alone decides within an overlapping choice too",
    given: `a = g | ( x: 1 ) | ( x: 1 + y: 1 ) ;\ng = 'b' + k: integer | 'c' + j: integer ; ${TAGGED}`,
    accepts: [{ t: "b", k: 1, j: 1 }],
    refuses: [{ t: "b", k: 1, x: 1 }],
  },
  {
    name: "mutual exclusion of three, by their written names",
    given:
      "a = [ oneA: 1 ] + [ b: 1 ] + [ c: 1 ] ;\n(* @mutual_exclusion oneA, b, c\n@end_mutual_exclusion *)",
    options: { fieldCase: "snake" },
    accepts: [{}, { c: 1 }],
    refuses: [
      { one_a: 1, c: 1 },
      { b: 1, c: 1 },
    ],
  },
  {
    name: "valid combinations, read as the fields' types",
    given:
      "a = [ k: boolean ] + [ j: integer ] ;\n(* @valid_combinations\nk=true: j must be one of (1|2)\n@end_valid_combinations *)",
    accepts: [{ k: true, j: 2 }, { k: false, j: 3 }, { k: true }, { j: 3 }],
    refuses: [{ k: true, j: 3 }],
  },
];

describe.each(VERSIONS)("OpenAPI %s", (version) => {
  test.each(ROWS)("$name", async ({ given, options, warns = [], accepts, refuses }) => {
    const { root, findings } = await compile(given, { version, ...options });
    expect(findings.map(({ code }) => code)).toEqual(warns);
    const check = validator(root);
    const accepted = [...accepts, ...refuses].filter((value) => check(["components", "schemas", "a"], value));
    expect(accepted).toEqual(accepts);
  });
});
