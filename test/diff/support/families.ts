import type { Draw } from "./draws.js";
import { ref } from "./specs.js";

const TYPES = [{ type: "string" }, { type: "integer" }, { type: "number" }, { enum: ["x", "y"] }];

/** Subtypes with a discriminator, in one of the ways to write that, and what it means in plain JSON Schema. */
export function generateFamily(draw: Draw) {
  const layout = draw("layout", ["choice", "nested", "parent", "parent with choice"]);
  const inherits = layout.startsWith("parent");
  const record = (name: string, field: string, tag: object) => ({
    type: "object",
    properties: { kind: tag, [field]: draw(`${name} type`, TYPES) },
    required: ["kind", ...(draw(`${name} requires`, [true, false]) ? [field] : [])],
  });
  const parent = inherits ? record("parent", "a", { type: "string" }) : {};
  const mapping = {};
  const children = ["Cat", "Dog", ...(draw("Fox", [true, false]) ? ["Fox"] : [])].map((name) => {
    const ways =
      layout === "nested" ? ["list"] : ["name", "mapping", "list and mapping", ...(inherits ? [] : ["list"])];
    const way = draw(`${name} way`, ways);
    const tags =
      way === "name"
        ? [name]
        : draw(`${name} tags`, ["1", "2", "12"])
            .split("")
            .map((digit) => name + digit);
    if (way.endsWith("mapping"))
      for (const tag of way === "mapping" ? tags : tags.slice(0, 1)) mapping[tag] = name;
    const own = record(name, "b", way.startsWith("list") ? { enum: tags } : { type: "string" });
    return { name, own, tags };
  });
  const fallback = layout === "choice" && draw("fallback", [true, false, false]);
  const discriminator = { propertyName: "kind", mapping, ...(fallback && { defaultMapping: "Other" }) };
  const other = fallback && record("Other", "c", { type: "string" });
  const branches = [...children.map(({ name }) => ref(name)), ...(other ? [ref("Other")] : [])];
  const written = {
    body: {
      ...parent,
      ...(layout !== "parent" && { oneOf: layout === "nested" ? [branches[0], ref("Inner")] : branches }),
      discriminator,
    },
    ...(layout === "nested" && { Inner: { oneOf: branches.slice(1) } }),
    ...(other && { Other: other }),
    ...Object.fromEntries(
      children.map(({ name, own }) => [name, inherits ? { allOf: [ref("body"), own] } : own]),
    ),
  };
  const withTags = (tags: string[]) => ({ properties: { kind: { enum: tags } } });
  const anyOf = [
    ...children.map(({ own, tags }) => ({ allOf: [parent, own, withTags(tags)] })),
    ...(layout === "parent" ? [{ allOf: [parent, withTags(["body"])] }] : []),
    ...(other ? [{ ...other, not: withTags(children.flatMap(({ tags }) => tags)) }] : []),
  ];
  return { written, meaning: { body: { anyOf } } };
}
