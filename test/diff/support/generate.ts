import type { Draw } from "./draws.js";

const FIELDS = ["a", "b", "c", "d"];
const NAMES = ["r0", "r1", "r2"];
const FIELD_LIMITS = [{ maxLength: 1 }, { maxLength: 3 }, { type: "string" }, { minimum: 1 }];
const SOMETIMES = [true, false, false];
const RARELY = [true, false, false, false, false, false];

/** Only what is reached is drawn, so that every edit is to something that the operation uses. */
function reachable<T>(define: (name: string, use: (name: string) => string) => T): Record<string, T> {
  const names = new Set(["body"]);
  const use = (name: string) => (names.add(name), name);
  const defined = {};
  for (const name of names) defined[name] = define(name, use);
  return defined;
}

/** The schemas of a 3.1 spec as people write them by hand, with `body` as the first. */
export function generateSchemas(draw: Draw): Record<string, any> {
  const some = <T>(key: string, items: T[], odds = [true, false]) =>
    items.filter((item) => draw(`${key} ${item}`, odds));
  const maybe = (key: string, keywords: Record<string, unknown[]>) =>
    Object.fromEntries(
      some(key, Object.keys(keywords), RARELY).map((name) => [name, draw(`${key} ${name}=`, keywords[name])]),
    );

  const limiting = (key: string, field: string) => ({
    properties: { [field]: draw(`${key} limit`, FIELD_LIMITS) },
  });
  const condition = (key: string) => {
    const [x, y] = [draw(`${key} x`, ["a", "b"]), draw(`${key} y`, ["c", "d"])];
    const forms = {
      exclusion: { not: { required: [x, y] } },
      guard: { not: { required: [y] } },
      either: { anyOf: [{ required: [x] }, { required: [y] }] },
      one: { oneOf: [{ required: [x] }, { required: [y] }] },
      literal: { not: { required: [x, y], properties: { [x]: { enum: ["x"] } } } },
      dependent: { dependentRequired: { [x]: [y] } },
      dependentGuard: { dependentSchemas: { [x]: { not: { required: [y] } } } },
      dependentLimit: { dependentSchemas: { [x]: limiting(key, y) } },
      never: { if: { required: [x, y] }, then: false },
      typedGuards: { not: { anyOf: [{ type: "object", required: [x, y] }, { not: { required: [x] } }] } },
      eitherWay: { if: { required: [x] }, then: { not: { required: [y] } }, else: { required: [y] } },
      byLiteral: { if: { properties: { [x]: { const: "x" } } }, then: limiting(key, y) },
      byType: { if: { properties: { [x]: { type: "string" } } }, else: limiting(key, y) },
    };
    return forms[draw(key, Object.keys(forms))];
  };

  return reachable((name, use) => {
    const record = (key: string, depth: number) => {
      const fields = some(`${key} has`, FIELDS);
      return {
        type: "object",
        properties: Object.fromEntries(fields.map((field) => [field, schema(`${key}.${field}`, depth + 1)])),
        required: some(`${key} requires`, fields),
        ...maybe(key, { additionalProperties: [false, false, { type: "string" }] }),
        ...(draw(`${key} ruled`, SOMETIMES) && { allOf: [condition(`${key} rule`)] }),
      };
    };
    const schema = (key: string, depth: number) => {
      const leaves = ["string", "number", "enum", "ref", "string", "number", "enum", "boolean", "any"];
      const inner = ["record", "record", "oneOf", "anyOf", "allOf", "array"];
      const form = draw(key, depth === 0 ? inner : depth < 3 ? [...leaves, ...inner] : leaves);
      const typed = (type: string) => ({ type: draw(`${key} null`, RARELY) ? [type, "null"] : type });
      const branch = (at: number) =>
        draw(`${key}|${at} record`, [true, true, false])
          ? record(`${key}|${at}`, depth + 1)
          : schema(`${key}|${at}`, 3);
      switch (form) {
        case "string":
          return {
            ...typed("string"),
            ...maybe(key, { minLength: [1, 2], maxLength: [1, 3], pattern: ["^x", "y"] }),
          };
        case "number":
          return {
            ...typed(draw(`${key} type`, ["integer", "number"])),
            ...maybe(key, {
              minimum: [0, 1],
              exclusiveMinimum: [0, 0.5],
              maximum: [2, 4],
              multipleOf: [2, 4],
            }),
          };
        case "enum":
          return { enum: ["x", ...some(key, ["y", 1, null], SOMETIMES)] };
        case "ref":
          // Only a field or an item may lead back, or no validator would end.
          return /[.[]/.test(key) ? { $ref: `#/components/schemas/${use(draw(`${key} to`, NAMES))}` } : {};
        case "array":
          return {
            ...typed("array"),
            items: schema(`${key}[]`, depth + 1),
            ...maybe(key, { minItems: [1, 2], uniqueItems: [true] }),
          };
        case "record":
          return record(key, depth);
        case "boolean":
          return typed("boolean");
        case "any":
          return {};
        default:
          return { [form]: [0, 1, ...some(`${key} branch`, [2])].map(branch) };
      }
    };
    return schema(name, 0);
  });
}

const LEAF_RULES = {
  a: ["string", "integer", "number", "string | null"],
  b: ["integer", "number", "string"],
  c: ['"x" | "y"', '"x" | "y" | "z"', '"x"', "string"],
  d: ['"x" | "y"', '"y" | "z"', '"x" | "y" | "z"'],
  e: ["string", "boolean", "{ string }", "1{ string }"],
};

/** A dictionary whose rule `body` is the request of one endpoint. It may have an error. */
export function generateDictionary(draw: Draw): string {
  const rules = reachable((name, use) => {
    if (name in LEAF_RULES) {
      const body = draw(name, LEAF_RULES[name]);
      const limit =
        /integer|number/.test(String(body)) && draw(`${name} limit`, ["", "minimum=1", "exclusiveMinimum=1"]);
      return `${name} = ${body} ;${limit ? ` (* @constraint ${limit} *)` : ""}`;
    }
    const field = (key: string, label: string) => {
      const form = draw(`${key}.${label}`, ["name", "name", "name", "name", "name", "type", "rule", "rule"]);
      if (form === "name") return use(label);
      if (form === "type")
        return `${label}: ${draw(`${key}.${label} type`, ["string", "integer", '"x"', '"y"', "any"])}`;
      const later = NAMES.slice(NAMES.indexOf(name) + 1);
      const forms = ["{ body }", ...later, ...later, ...later.map((rule) => `( ${rule} | null )`)];
      const value = draw(`${key}.${label} rule`, forms);
      return `${label}: ${value.replace(/r\d/, use)}`;
    };
    const sequence = (key: string, labels: string[]) => {
      const kept = labels.filter((label) => draw(`${key} has ${label}`, [true, false]));
      const members = (kept.length > 0 ? kept : labels.slice(0, 1)).map((label) => {
        const member = field(key, label);
        return draw(`${key} optional ${label}`, SOMETIMES) ? `[ ${member} ]` : member;
      });
      return members.join(" + ");
    };
    const branches = (key: string, make: (key: string) => string) =>
      [0, 1, 2]
        .filter((at) => at < 2 || draw(`${key} has ${at}`, [true, false]))
        .map((at) => make(`${key}|${at}`));
    const record = (key: string) => {
      const group = {
        none: () => "",
        plain: () => ` + ${sequence(`${key} rest`, ["a", "b", "e"])}`,
        optional: () => ` + [ ${sequence(`${key} rest`, ["a", "b", "e"])} ]`,
        choice: () => ` + ( ${branches(key, (at) => sequence(at, ["a", "b", "e"])).join(" | ")} )`,
        optionalChoice: () => ` + [ ${branches(key, (at) => sequence(at, ["a", "b", "e"])).join(" | ")} ]`,
      }[draw(`${key} group`, ["none", "plain", "optional", "choice", "optionalChoice"] as const)]();
      return sequence(key, ["c", "d"]) + group;
    };
    const branch = (key: string) => {
      const later = NAMES.slice(NAMES.indexOf(name) + 1);
      const form = draw(key, ["members", "members", "members", "members", "null", ...later]);
      return form === "members"
        ? `( ${sequence(key, ["a", "b", "c"])} )`
        : form === "null"
          ? form
          : use(form);
    };
    const tagged = (key: string) =>
      `( "${draw(`${key} tag`, [key, key, `${key}!`])}" + ${sequence(key, ["a", "b"])} )`;
    const form = draw(name, ["record", "record", "choice", "choice", "tagged"]);
    if (form === "tagged") {
      return `${name} = ${branches(name, tagged).join(" | ")} ; (* @structural discriminated_oneof kind *)`;
    }
    const closed = form === "record" && draw(`${name} closed`, RARELY) ? " (* @closed *)" : "";
    return `${name} = ${form === "record" ? record(name) : branches(name, branch).join(" | ")} ;${closed}`;
  });
  const blocks = {
    exclusion: "(* @mutual_exclusion c, d\n@end_mutual_exclusion *)",
    combination: "(* @valid_combinations\nc=x: d must be one of (y)\n@end_valid_combinations *)",
  };
  const block = rules.c && rules.d ? blocks[draw("block", ["exclusion", "combination", "none", "none"])] : "";
  return ["(* Endpoint: POST /it *)", ...Object.values(rules), block ?? ""].join("\n");
}
