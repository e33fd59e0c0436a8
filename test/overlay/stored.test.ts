// Overlays are written against the plain forms. Reshaping must not change what they mean.
import { describe, expect, test } from "vitest";
import { reshape } from "../../src/emit/compile.js";
import { createHost } from "../../src/io/host.js";
import { applyOverlays } from "../../src/overlay/apply.js";
import { compile, validator, VERSIONS } from "../support/compile.js";
import { readFrom, ref, sourceOf, withSchemas } from "./support.js";

const DICTIONARY = `(* Endpoint: POST /a *)
all = source + target + order + ticket + shelf ;
source = boxId | link | boxed ;
boxed = boxId + entry: string ;
target = userId | teamId ;
order = size: integer + [ coupon: string | voucher: string ] + [ note: string ] ;
shelf = narrow | wide ;
narrow = x: number ; wide = x: integer + y: integer ;
ticket = code ; (* A ticket. *)
code = string ;
boxId = integer ; link = string ; userId = integer ; teamId = integer ;`;

const record = (name: string, schema: object) => ({
  type: "object",
  required: [name],
  properties: { [name]: schema },
});
const action = (target: string, change: object) => ({
  overlay: "1.1.0",
  info: { title: "Stored", version: "1" },
  actions: [{ target: `$.components.schemas.${target}`, ...change }],
});

/** What the overlay does, the overlay, a rule, and values that the rule then accepts and refuses. */
const ROWS: [string, object, string, unknown[], unknown[]][] = [
  [
    "changes a field of a record with rules",
    withSchemas({ order: { properties: { coupon: { maxLength: 2 } } } }),
    "order",
    [{ size: 1, coupon: "ab" }],
    [
      { size: 1, coupon: "abc" },
      { size: 1, coupon: "a", voucher: "b" },
    ],
  ],
  [
    "changes a field of a branch that is merged",
    withSchemas({ boxed: { properties: { entry: { maxLength: 2 } } } }),
    "source",
    [{ boxId: 1, entry: "ab" }],
    [{ boxId: 1, entry: "abc" }],
  ],
  [
    "changes, in one branch, a field that two have",
    withSchemas({ boxed: { properties: { boxId: { maximum: 5 } } } }),
    "source",
    [{ boxId: 9 }],
    [{ boxId: 9, entry: "a" }],
  ],
  [
    "adds a field to one branch",
    withSchemas({ boxed: { properties: { page: { type: "integer" } } } }),
    "source",
    [{ link: "a", page: "any" }],
    [{ boxId: 1, entry: "a", page: "any" }],
  ],
  [
    "adds a branch",
    withSchemas({ target: { oneOf: [record("botId", { type: "integer" })] } }),
    "target",
    [{ botId: 1 }, { userId: 1 }],
    [{}, { botId: 1, userId: 1 }],
  ],
  [
    "adds a branch to ones that are merged",
    withSchemas({ source: { oneOf: [record("text", { type: "string" })] } }),
    "source",
    [{ text: "a" }, { boxId: 1, entry: "a" }],
    [{ text: "a", link: "b" }, { entry: "a" }],
  ],
  [
    "restates a branch",
    withSchemas({ target: { oneOf: [record("userId", ref("userId"))] } }),
    "target",
    [{ userId: 1 }],
    [{ userId: 1, teamId: 1 }],
  ],
  [
    "restates a branch that is merged",
    withSchemas({ source: { oneOf: [ref("boxed")] } }),
    "source",
    [{ boxId: 1, entry: "a" }, { link: "a" }],
    [{ boxId: 1, link: "a" }],
  ],
  [
    "gives a record a `not`",
    withSchemas({ order: { not: { required: ["note"] } } }),
    "order",
    [{ size: 1, coupon: "a" }],
    [
      { size: 1, note: "a" },
      { size: 1, coupon: "a", voucher: "b" },
    ],
  ],
  [
    "gives a record an `allOf`",
    withSchemas({ order: { allOf: [{ required: ["note"] }] } }),
    "order",
    [{ size: 1, note: "a" }],
    [{ size: 1 }, { size: 1, note: "a", coupon: "a", voucher: "b" }],
  ],
  [
    "makes a record with rules nullable",
    withSchemas({ order: { nullable: true } }),
    "order",
    [null, { size: 1 }],
    [{ size: 1, coupon: "a", voucher: "b" }],
  ],
  ["limits a rule that has an alias", withSchemas({ code: { maxLength: 2 } }), "ticket", ["ab"], ["abc"]],
  [
    "removes a branch by its index",
    action("source.oneOf[1]", { remove: true }),
    "source",
    [{ boxId: 1 }, { boxId: 1, entry: "a" }],
    [{ link: "a" }],
  ],
  [
    "changes a branch by its index, where the larger is written first",
    action("shelf.oneOf[0]", { update: { required: ["z"] } }),
    "shelf",
    [
      { x: 1, y: 1 },
      { x: 1, z: 1 },
    ],
    [{ x: 1 }],
  ],
  [
    "removes the rules of a record",
    action("order.allOf", { remove: true }),
    "order",
    [{ size: 1, coupon: "a", voucher: "b" }],
    [{}],
  ],
  [
    "refers to a branch by its index",
    withSchemas({ mine: ref("source/oneOf/1/properties/link") }),
    "mine",
    ["a"],
    [1],
  ],
  [
    "has a component of a name that a branch would get",
    withSchemas({ targetUserId: { type: "string" } }),
    "targetUserId",
    ["a"],
    [{ userId: 1 }],
  ],
];

describe.each(VERSIONS)("in OpenAPI %s, an overlay keeps its meaning if it", (version) => {
  test.each(ROWS)("%s", async (_, overlay, rule, accepted, refused) => {
    const { compiled, root } = await compile(DICTIONARY, { version });
    const overlays = [{ source: sourceOf("stored.yaml", overlay), shipped: false }];
    const { findings } = await applyOverlays(compiled.spec, overlays, {
      host: createHost(readFrom(), false),
    });
    expect(findings).toEqual([]);
    const acceptedNow = () => {
      const check = validator(structuredClone(root));
      return [...accepted, ...refused].filter((value) => check(["components", "schemas", rule], value));
    };
    expect(acceptedNow()).toEqual(accepted);
    reshape(compiled.spec, compiled);
    expect(acceptedNow()).toEqual(accepted);
  });
});
