// Makes ordinary edits in an imported dictionary, and tells what became of each.
import { canonical } from "../../src/json/json.js";
import { buildOf } from "./imported.js";

/** Each replaces one match, drawn at random. */
const EDITS: [name: string, from: RegExp, to: string | ((...found: string[]) => string)][] = [
  ["a field made optional", /(?<=^ {2}\+ | = )(\w+: (?:string|integer|number|boolean))(?= |$)/gm, "[ $1 ]"],
  ["a field made required", /\[ (\w+: \w+) \]/g, "$1"],
  [
    "another type",
    /(?<=^[^(*\n]*\w: )(string|integer|number|boolean)\b/gm,
    (type) => (type === "string" ? "boolean" : "string"),
  ],
  ["a new field", /(?<=^[^(*\n]*)\[ \w+: \w+ \]/gm, "[ zzNew: date ]\n + $&"],
  ["a field deleted", /^ {2}\+ \[ \w+: \w+ \]$/gm, ""],
  ["a new value", /(?<=^[^*\n]*)"[\w-]*" \| (?=")/gm, '$&"zzNew" | '],
  ["a new branch", /(?<=^[^*\n"]*)\b(?!null)\w+ \| (?!null)/gm, "$&( zzNew: 1 ) | "],
  ["a new branch", /^ +\| (?!null)/gm, "$&( zzNew: 1 )\n | "],
  ["new prose", /(?<=\(\* )(?!Endpoint|Webhook|overlays)[A-Z]\w+/g, "Zznew"],
  ["first prose", /(?<=^ {2}\+ )\[ \w+: \w+ \]$/gm, "$& (* Zznew. *)"],
  ["a new limit", /(?<=^ {2}\+ )\[ \w+: string \]$/gm, "$& (* @constraint maxLength=77 *)"],
  ["a new response", /^ {3}@response (?!200)/gm, '   @response 418 "Zznew"\n$&'],
  ["a new success", /^ {3}@without 200/gm, '   @response 200 "Zznew"\n$&'],
  ["a new route", /(?<=Endpoint: [A-Z]+ )\/[\w/{}-]*(?=\s)/g, "$&/zznew"],
];

/** What `after` says and `before` does not, as paths with their values. A removed key has none. */
function changesBetween(before, after, path: any[] = []): [any[], any][] {
  const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
  const isSameLength = Array.isArray(before) && Array.isArray(after) && before.length === after.length;
  if (!(isMap(before) && isMap(after)) && !isSameLength)
    return canonical(before ?? null) === canonical(after ?? null) ? [] : [[path, after]];
  return Object.keys({ ...before, ...after }).flatMap((key) =>
    changesBetween(before[key], after[key], [...path, key]),
  );
}

/** Whether the published value has all of the dictionary's. An overlay may have added to it. */
function shows(published, wanted, old): boolean {
  if (wanted === undefined)
    return published === undefined || (Array.isArray(old) && !old.some((item) => published.includes(item)));
  if (typeof wanted !== "object" || wanted === null) return published === wanted;
  if (typeof published !== "object" || published === null) return false;
  if (!Array.isArray(wanted))
    return Object.keys(wanted).every((key) => shows(published[key], wanted[key], undefined));
  const gone = (Array.isArray(old) ? old : []).filter(
    (item) => typeof item !== "object" && !wanted.includes(item),
  );
  return (
    wanted.every((item) => published.some((other) => shows(other, item, undefined))) &&
    !gone.some((item) => published.includes(item))
  );
}

const PLAIN = { plainForms: true };
const at = (root, path) => path.reduce((node, key) => node?.[key], root);

/** Gives a function that makes one edit. That gives nothing if the edit found no place, or broke the dictionary itself. */
export async function editorOf(files: ReadonlyMap<string, string>) {
  const before = (await buildOf(files, { through: "compile", ...PLAIN })).built;
  return async (random: (below: number) => number) => {
    const [kind, from, to] = EDITS[random(EDITS.length)]!;
    const places = [...files].flatMap(([name, text]) =>
      name.endsWith(".ebnf") ? Array.from(text.matchAll(from), (found) => ({ name, text, found })) : [],
    );
    const { name, text, found } = places[random(places.length || 1)] ?? {};
    if (!found) return undefined;
    const only = Object.assign(new RegExp(from, "ym"), { lastIndex: found.index });
    const edited = new Map(files).set(name!, text!.replace(only, to as string));
    const after = (await buildOf(edited, { through: "compile", ...PLAIN })).built;
    const changes = after ? changesBetween(before, after) : [];
    if (changes.length === 0) return undefined;
    const { built, findings } = await buildOf(edited, { through: "merge", ...PLAIN });
    const isReported = findings.some(
      ({ code, severity }) => /^(overlay-|unresolved-ref)/.test(code) && severity !== "info",
    );
    const isShown =
      built && changes.every(([path, value]) => shows(at(built, path), value, at(before, path)));
    const outcome = isShown
      ? isReported
        ? "applied with a warning"
        : "applied"
      : isReported
        ? "reported"
        : "undone";
    return { kind, outcome, about: `${kind} at ${changes[0]![0].join("/")}` };
  };
}
