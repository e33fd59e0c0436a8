// Gives components their names back. What they hold still comes from the dictionary.
import { groupBy } from "../../json/collections.js";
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
import { referredName } from "../../spec/components.js";
import { operationsOf } from "../../spec/operations.js";
import { dereference } from "../../spec/resolve.js";
import { exactParameterKey } from "../prepare.js";
import { pathString, targetOf, type ActionGroup } from "./actions.js";

/** Each search of the whole spec slows every build. Past this many, references are changed one by one. */
const MOST_SEARCHES = 20;

/** Keeps a part from being taken for a use of the component that it looks like. */
const INLINE_MARK = "x-stays-inline";

/** A part that the built spec has written out. */
interface Use {
  /** Of the component that the imported spec refers to there, if it does. */
  readonly name: string | undefined;
  readonly path: Path;
  readonly written: Json | undefined;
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
      return isAlias || !isObject(valueAt(built, [...path, ...keys]))
        ? []
        : [{ name, path: [...path, ...keys], written }];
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

/** Selects the part at `path` for as long as it equals the component, so that an edit there is not undone. */
function useWhileEqual(section: Section, path: Path, component: string, built: JsonObject): string {
  if (section === "parameters" || section === "requestBodies")
    return `${targetOf(built, path.slice(0, -1))}[?@ == ${component}]`;
  const key = `[${pathString(String(path.at(-1)))}]`;
  return `${targetOf(built, path.slice(0, -2))}[?@${key} == ${component}]${key}`;
}

/** Turns uses into references. Parts that are built alike get one search, and those that it would mistake go first. */
function referringActions(
  section: Section,
  uses: readonly Use[],
  sources: ReadonlyMap<string, Path>,
  wanted: JsonObject,
  built: JsonObject,
): JsonObject[] {
  const headerOf = (path: Path): string | undefined =>
    section === "headers" ? String(path.at(-1)) : undefined;
  const looksOf = (path: Path): string => canonical([headerOf(path) ?? null, valueAt(built, path) ?? null]);
  const componentOf = (name: string): string => targetOf(built, ["components", section, name]);
  const refTo = (name: string): JsonObject => ({ $ref: `#/components/${section}/${name}` });
  const usesByLooks = groupBy(uses, ({ path }) => looksOf(path));
  return [...groupBy([...sources], ([, path]) => looksOf(path))].flatMap(([looks, rivals]) => {
    const alike = usesByLooks.get(looks) ?? [];
    const count = (name: string): number => alike.filter((use) => use.name === name).length;
    const [usual, source] = rivals.reduce((most, next) => (count(next[0]) > count(most[0]) ? next : most));
    const text = canonical(valueAt(wanted, ["components", section, usual]) ?? null);
    const others = alike.filter(({ name, written = null }) => name !== usual && canonical(written) !== text);
    return [
      ...others.map(({ name, path }): JsonObject =>
        name === undefined
          ? { target: targetOf(built, path), update: { [INLINE_MARK]: true } }
          : { target: useWhileEqual(section, path, componentOf(name), built), update: refTo(name) },
      ),
      {
        target: usesWhere(section, (use) => `${use} == ${componentOf(usual)}`, headerOf(source)),
        update: refTo(usual),
      },
    ];
  });
}

function sharingStep(section: Section, wanted: JsonObject, built: JsonObject): ActionGroup[] {
  if (entriesAt(wanted.components, section).length === 0) return [];
  const uses = usesOf(section, wanted, built);
  const sources = new Map<string, Path>();
  for (const { name, path } of uses) if (name !== undefined && !sources.has(name)) sources.set(name, path);
  if (sources.size === 0) return [];
  const empty = Object.fromEntries(Array.from(sources.keys(), (name) => [name, {}]));
  const referring = referringActions(section, uses, sources, wanted, built);
  const hasMarks = referring.some(({ update }) => getOwn(update, INLINE_MARK));
  const hasExamples = [...sources.values()].some((path) =>
    entriesAt(valueAt(built, path), "content").some(([, media]) => getOwn(media, "examples")),
  );
  const removed = [
    // All but the reference, whatever keys the rule has gained.
    `${usesWhere(section, (use) => `${use}['$ref']`)}[?!match(@, '#/components/${section}/[^ ]+')]`,
    ...(hasMarks ? [`${usesWhere(section, (use) => use)}['${INLINE_MARK}']`] : []),
    // A build does not renew a component's generated examples when an overlay changes its schema.
    ...(hasExamples ? [`$.components.${section}.*.content.*.examples`] : []),
  ];
  return [
    {
      reason:
        `The dictionary writes these ${section} out at each use. Each becomes a component again, copied from one use. ` +
        "When that use goes or moves, point `copy` at another. When the last goes, delete the lines with its name.",
      actions: [
        { target: "$.components", update: { [section]: empty } },
        ...Array.from(sources, ([name, path]) => ({
          target: targetOf(built, ["components", section, name]),
          copy: targetOf(built, path),
        })),
        ...referring,
        ...removed.map((target) => ({ target, remove: true })),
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
