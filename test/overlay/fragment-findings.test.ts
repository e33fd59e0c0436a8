import { describe, expect, test } from "vitest";
import { merged, OK, ref, withSchemas } from "./support.js";

describe("findings", () => {
  const base = {
    paths: { "/boxes": { post: OK }, "/boxes/{id}": { get: OK } },
    ...withSchemas({ box: { type: "object", properties: { tokenType: {}, id: {} } }, crate: ref("box") }),
    "x-owner": "mail",
  };
  const field = (schema: string, name: string) => withSchemas({ [schema]: { properties: { [name]: {} } } });

  test.each([
    {
      name: "a list for a map",
      given: ["paths: []"],
      want: ["overlay-invalid 1.yaml:1"],
      says: "a map (base.yaml:1)",
    },
    { name: "an empty file", given: ["# later\n"], want: ["overlay-no-match 1.yaml:1"], says: "is empty" },
    { name: "a file that is a list", given: ["- a"], want: ["overlay-invalid 1.yaml:1"], says: "a list" },
    {
      name: "actions without `overlay`",
      given: ["actions: [{ target: $ }]"],
      want: ["overlay-invalid 1.yaml:1"],
      says: "1.1.0",
    },
    {
      name: "another spelling of a field",
      given: [field("box", "token_type")],
      want: ["overlay-field-clash 1.yaml:5"],
      says: "@case snake",
    },
    {
      name: "the same through a reference",
      given: [field("crate", "token-type")],
      want: ["overlay-field-clash 1.yaml:5"],
      says: "`tokenType`",
    },
    { name: "a leading underscore is another field", given: [field("box", "_id")], want: [], says: "" },
    {
      name: "another type",
      given: [withSchemas({ box: { type: "string" } })],
      want: ["overlay-type-conflict 1.yaml:4"],
      says: "`object`",
    },
    {
      name: "a value that an earlier fragment set",
      given: ["\nx-owner: a", "x-owner: b"],
      want: ["overlay-override 2.yaml:1"],
      says: "1.yaml:2",
    },
    {
      name: "a value that an earlier fragment restated",
      given: ["x-owner: mail", "x-owner: b"],
      want: ["overlay-override 2.yaml:1"],
      says: "1.yaml:1",
    },
    { name: "the same value again", given: ["x-owner: a", "x-owner: a"], want: [], says: "" },
    {
      name: "a value that a shipped fragment set",
      given: ["x-owner: a", "x-owner: b"],
      shipped: [1],
      want: [],
      says: "",
    },
    {
      name: "a misspelt path",
      given: ["paths:\n  /boxs:\n    post: { summary: S }"],
      want: ["overlay-new-operation 1.yaml:3"],
      says: "mean `POST /boxes`",
    },
    {
      name: "a renamed parameter",
      given: ["paths:\n  /boxes/{boxNumber}:\n    get: {}"],
      want: ["overlay-new-operation 1.yaml:3"],
      says: "mean `GET /boxes/{id}`",
    },
    {
      name: "another method",
      given: ["paths:\n  /boxes:\n    put: {}"],
      want: ["overlay-new-operation 1.yaml:3"],
      says: "mean `POST /boxes`",
    },
    {
      name: "a reference to nothing",
      given: [withSchemas({ a: ref("bx") })],
      want: ["unresolved-ref 1.yaml:4"],
      says: "schemas/box`?",
    },
    {
      name: "a mapping to nothing",
      given: [withSchemas({ a: { discriminator: { mapping: { a: "box", b: "no" } } } })],
      want: ["unresolved-ref 1.yaml:7"],
      says: "schemas/no",
    },
    {
      name: "a reference that a later overlay answers",
      given: [withSchemas({ a: ref("b") }), withSchemas({ b: {} })],
      want: [],
      says: "",
    },
    {
      name: "a reference to an anchor",
      given: [withSchemas({ a: { $ref: "#b" }, b: { $anchor: "b" } })],
      want: [],
      says: "",
    },
    {
      name: "a reference into an overlay that is not YAML",
      given: ["a: [", withSchemas({ a: ref("b") })],
      want: ["yaml-syntax 1.yaml:1"],
      says: "",
    },
  ])("$name", async ({ given, shipped, want, says }) => {
    const { labels, findings } = await merged(base, given, { shipped });
    expect(labels).toEqual(want);
    expect(findings.map(({ message, remedy }) => `${message} ${remedy}`).join()).toContain(says);
  });
});
