// Gives components their names back. What they hold still comes from the dictionary.
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  listAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { operationsOf } from "../../spec/operations.js";
import { dereference } from "../../spec/resolve.js";
import { exactParameterKey } from "../prepare.js";
import { referredName } from "../schemas/plain-forms.js";
import { pathString, targetOf, type ActionGroup } from "./actions.js";

/** Each search of the whole spec slows every build. Past this many, references are changed one by one. */
const MOST_SEARCHES = 20;

/** A place where the imported spec refers to a component, and the built one has it written out. */
interface Use {
  readonly name: string;
  readonly path: Path;
}

/** Headers come before the responses that hold them. */
const SECTIONS = ["parameters", "headers", "responses", "requestBodies"] as const;
type Section = (typeof SECTIONS)[number];

function usesOf(section: Section, wanted: JsonObject, built: JsonObject): Use[] {
  return operationsOf(wanted).flatMap(({ node, path }) => {
    const use = (written: Json | undefined, ...keys: Path): Use[] => {
      const name = referredName(written, section);
      const isAlias =
        name !== undefined && getOwn(valueAt(wanted, ["components", section, name]), "$ref") !== undefined;
      return name === undefined || isAlias || !isObject(valueAt(built, [...path, ...keys]))
        ? []
        : [{ name, path: [...path, ...keys] }];
    };
    if (section === "requestBodies") return use(node.requestBody, "requestBody");
    if (section === "parameters") {
      const keys = listAt(valueAt(built, path), "parameters").map((one) => exactParameterKey(built, one));
      return listAt(node, "parameters").flatMap((one) =>
        use(one, "parameters", keys.indexOf(exactParameterKey(wanted, one))),
      );
    }
    return entriesAt(node, "responses").flatMap(([status, response]) =>
      section === "responses"
        ? use(response, "responses", status)
        : entriesAt(dereference(wanted, response, [])?.node, "headers").flatMap(([header, one]) =>
            use(one, "responses", status, "headers", header),
          ),
    );
  });
}

/** Selects the uses, anywhere in `paths`, for which `test` holds. */
function usesWhere(section: Section, test: (use: string) => string, header?: string): string {
  if (section === "requestBodies") return `$.paths.*[?${test("@.requestBody")}].requestBody`;
  if (section !== "headers") return `$.paths.*.*.${section}[?${test("@")}]`;
  if (header === undefined) return `$.paths.*.*.responses.*.headers[?${test("@")}]`;
  const below = `.headers[${pathString(header)}]`;
  return `$.paths.*.*.responses[?${test(`@${below}`)}]${below}`;
}

function sharingStep(section: Section, wanted: JsonObject, built: JsonObject): ActionGroup[] {
  const firstUses = new Map<string, Path>();
  for (const { name, path } of usesOf(section, wanted, built))
    if (!firstUses.has(name)) firstUses.set(name, path);
  if (firstUses.size === 0) return [];
  const [keys, contents] = [new Set<string>(), new Set<string>()];
  const actions = [...firstUses].flatMap(([name, path]): JsonObject[] => {
    const component = targetOf(built, ["components", section, name]);
    const header = section === "headers" ? String(path.at(-1)) : undefined;
    const content = valueAt(built, path) ?? {};
    for (const key of Object.keys(content)) keys.add(key);
    const copy = { target: component, copy: targetOf(built, path) };
    // The uses of two components that are alike cannot be told apart.
    if (contents.size === contents.add(canonical([header ?? null, content])).size) return [copy];
    const target = usesWhere(section, (use) => `${use} == ${component}`, header);
    return [copy, { target, update: { $ref: `#/components/${section}/${name}` } }];
  });
  const empty = Object.fromEntries(Array.from(firstUses.keys(), (name) => [name, {}]));
  const hasExamples = [...firstUses.values()].some((path) =>
    entriesAt(valueAt(built, path), "content").some(([, media]) => getOwn(media, "examples")),
  );
  return [
    {
      reason: `The dictionary writes these ${section} out at each use. Each becomes a component again, copied from its first use.`,
      actions: [
        { target: "$.components", update: { [section]: empty } },
        ...actions.filter((action) => "copy" in action),
        ...actions.filter((action) => !("copy" in action)),
        {
          target: `${usesWhere(section, (use) => `${use}['$ref']`)}[${[...keys].map(pathString).join(", ")}]`,
          remove: true,
        },
        // A build does not renew a component's generated examples when an overlay changes its schema.
        ...(hasExamples ? [{ target: `$.components.${section}.*.content.*.examples`, remove: true }] : []),
      ],
    },
  ];
}

function renamingStep(ruleNames: ReadonlyMap<string, string>, built: JsonObject): ActionGroup[] {
  const renamed = [...ruleNames].filter(([name, rule]) => name !== rule);
  if (renamed.length === 0) return [];
  const text = canonical(built);
  const [schemas, refTo] = [
    ["components", "schemas"],
    (name: string): string => `#/components/schemas/${name}`,
  ];
  const searched =
    renamed.length > MOST_SEARCHES
      ? []
      : renamed.filter(([, rule]) => text.includes(`"$ref":"${refTo(rule)}"`));
  const actions: JsonObject[] = [
    { target: targetOf(built, schemas), update: Object.fromEntries(renamed.map(([name]) => [name, {}])) },
    ...renamed.map(([name, rule]) => ({
      target: targetOf(built, [...schemas, name]),
      copy: targetOf(built, [...schemas, rule]),
    })),
    {
      target: targetOf(
        built,
        schemas,
        renamed.map(([, rule]) => rule),
      ),
      remove: true,
    },
    ...searched.map(([name, rule]) => ({
      target: `$..[?@['$ref'] == ${pathString(refTo(rule))}]`,
      update: { $ref: refTo(name) },
    })),
  ];
  return [{ reason: "No rule can have the names of these schemas.", actions }];
}

export function namingSteps(
  wanted: JsonObject,
  built: JsonObject,
  ruleNames: ReadonlyMap<string, string>,
): ActionGroup[] {
  return [
    ...SECTIONS.flatMap((section) => sharingStep(section, wanted, built)),
    ...renamingStep(ruleNames, built),
  ];
}
