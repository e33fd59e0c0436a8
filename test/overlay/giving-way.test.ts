import { expect, test } from "vitest";
import { built } from "../support/project.js";

async function overlaid(field: string, actions: object[], head: object = { "x-dictionary-wins": true }) {
  const overlay = { overlay: "1.1.0", info: { title: "a", version: "1" }, ...head, actions };
  const files = {
    "api.ebnf": `(* Endpoint: POST /a *)\npen =\n ${field}\n + ink: string ;`,
    "o.json": JSON.stringify(overlay),
  };
  const { root, findings } = await built(files, { overlays: ["o.json"] });
  return {
    pen: root?.components.schemas.pen,
    told: findings.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
  };
}

const SIZE = "$.components.schemas.pen.properties.size";
const RETYPE = [
  { target: `${SIZE}.type`, "x-expect": "integer", remove: true },
  { target: SIZE, update: { type: "number" } },
];

test("an action runs while its target holds what it expects", async () => {
  expect(await overlaid("size: integer", RETYPE)).toMatchObject({
    pen: { properties: { size: { type: "number" } } },
    told: [],
  });
});

test.each(["size: string", "size: any"])(
  "once the rule says `%s`, it is one error that names the rule's line",
  async (field) => {
    expect((await overlaid(field, RETYPE)).told).toEqual([
      expect.stringMatching(/^error overlay-outdated: .*api\.ebnf:3\b/),
    ]);
  },
);

test("an update gives way to the dictionary, and still adds the rest", async () => {
  const { pen, told } = await overlaid("size: integer (* New. *)", [
    { target: SIZE, update: { description: "Old.", minimum: 1 } },
    { target: "$.components.schemas.pen.required", update: ["ink", "cap"] },
  ]);
  expect(pen).toMatchObject({
    required: ["size", "ink", "cap"],
    properties: { size: { description: "New.", minimum: 1 } },
  });
  expect(told).toEqual([expect.stringMatching(/^warn overlay-overruled: This `description`.*api\.ebnf:3\b/)]);
});

test("each name in a target that selects nothing is reported, in an older overlay as a note", async () => {
  const actions = [{ target: "$.components.schemas.pen.properties['size', 'cap']", update: { minimum: 1 } }];
  expect((await overlaid("size: integer", actions)).told).toEqual([
    "warn overlay-no-match: `cap` in this target selects nothing.",
  ]);
  expect((await overlaid("size: integer", actions, {})).told).toEqual([expect.stringMatching(/^info /)]);
});
