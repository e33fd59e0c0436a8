import { joined, quoted, shownValue } from "../findings/wording.js";
import { canonical, getOwn, isObject, type JsonObject } from "../json/json.js";
import { schemaAt } from "../schema/parts.js";
import type { Located } from "../spec/operations.js";
import { branchesOf, nameOfBranch, tagsOf, type Branch } from "./branches.js";
import { nameAt, type Fault, type Judge, type Spot } from "./fault.js";
import { fieldList, fieldOf, misspelling } from "./field-faults.js";
import { wrongValue } from "./value-faults.js";

/** A choice that refuses a value, narrowed to the branches that take values of its type. */
interface Refusal<T extends Spot = Spot> {
  readonly judge: Judge;
  readonly choice: Located;
  readonly asked: Fault["asked"];
  readonly branches: readonly Branch[];
  readonly spot: T;
}

/** Says what is wrong as someone who meant one branch would want it said. */
export function choiceFaults(judge: Judge, choice: Located, keyword: string, spot: Spot): Fault[] {
  const { checker } = judge;
  const { value, at } = spot;
  const asked = [...choice.path, keyword];
  const all = branchesOf(checker.root, choice, keyword);
  const isOfItsType = (part: Located): boolean =>
    !checker.brokenKeywords(part, value).some((broken) => ["type", "enum", "const"].includes(broken));
  const branches = all.filter(({ parts, isNone }) => !isNone && parts.every(isOfItsType));
  const refusal = { judge, choice, asked, branches, spot };
  const [first, second] = branches;
  if (!first) {
    const fault = wrongValue(
      spot,
      all.flatMap(({ allowed }) => allowed),
      asked,
    );
    return [{ ...fault, remedy: wrapping({ ...refusal, branches: all }) ?? fault.remedy }];
  }
  if (!second) {
    const faults = judge.faults(first, spot);
    return isObject(value) && all.some(({ isNone }) => isNone)
      ? asGroup(faults, first, { value, at }, asked)
      : faults;
  }
  if (isObject(value)) return recordFaults({ ...refusal, spot: { value, at } });
  const faults = branches.map((branch) => judge.faults(branch, spot));
  const fewest = faults.reduce(
    (best, each, index) => (each.length < (faults[best]?.length ?? 0) ? index : best),
    0,
  );
  return faults[fewest]?.length
    ? inBranch(faults[fewest], branches[fewest] ?? first, spot)
    : [fitsSeveral(refusal)];
}

function inBranch(faults: readonly Fault[], branch: Branch, { at }: Spot): Fault[] {
  return faults.map((fault) => ({
    branch: `The nearest branch for ${nameAt(at)} is ${nameOfBranch(branch)}.`,
    ...fault,
  }));
}

/** `[ a + b ]`: what is missing is only needed because of what is there. */
function asGroup(
  faults: Fault[],
  group: Branch,
  { value, at }: Spot<JsonObject>,
  asked: Fault["asked"],
): Fault[] {
  const isMissingHere = (fault: Fault): boolean =>
    fault.missing !== undefined && fault.at.length === at.length;
  const missing = faults.filter(isMissingHere).flatMap((fault) => fault.missing ?? []);
  const present = Object.keys(value).filter((name) => group.fields.has(name));
  if (missing.length === 0 || present.length === 0) return faults;
  const text = `${nameAt(at)} has ${fieldList(present)} without ${fieldList(missing)}, but these go together: all or none`;
  const remedy = `Add ${fieldList(missing)}, or remove ${fieldList(present)}.`;
  return [
    { at: [...at, present[0] ?? ""], asked, text, remedy },
    ...faults.filter((fault) => !isMissingHere(fault)),
  ];
}

function recordFaults(refusal: Refusal<Spot<JsonObject>>): Fault[] {
  const { judge, spot } = refusal;
  const tagged = byTag(refusal);
  if ("text" in tagged) return [tagged];
  const sent = Object.keys(spot.value);
  const known = sent.filter((name) => tagged.some(({ fields }) => fields.has(name)));
  const covering = tagged.filter(({ fields }) => known.every((name) => fields.has(name)));
  const narrowed = { ...refusal, branches: tagged };
  if (covering.length === 0) return [mixes(narrowed, known)];
  const distance = (branch: Branch): number =>
    branch.required.filter((name) => !Object.hasOwn(spot.value, name)).length +
    known.filter((name) =>
      branch.parts.some(
        (part) => !judge.checker.accepts(schemaAt(part, "properties", name), fieldOf(spot, name).value),
      ),
    ).length /
      2;
  const [nearest] = covering
    .map((branch) => ({ branch, distance: distance(branch) }))
    .sort((a, b) => a.distance - b.distance);
  if (!nearest || (known.length === 0 && nearest.distance > 0)) return [fitsNone(narrowed)];
  const faults = judge.faults(nearest.branch, spot);
  return faults.length > 0 ? inBranch(faults, nearest.branch, spot) : [fitsSeveral(refusal)];
}

/** Where every branch fixes the value of one field, that field decides. */
function byTag({
  judge,
  choice,
  asked,
  branches,
  spot,
}: Refusal<Spot<JsonObject>>): readonly Branch[] | Fault {
  const { root } = judge.checker;
  const stated = getOwn(choice.node.discriminator, "propertyName");
  for (const field of typeof stated === "string" ? [stated] : (branches[0]?.required ?? [])) {
    const tags = branches.map((branch) =>
      branch.required.includes(field) ? tagsOf(root, branch, field) : undefined,
    );
    const everyTag = tags.flatMap((values) => values ?? []);
    if (tags.includes(undefined) || new Set(everyTag.map(canonical)).size < everyTag.length) continue;
    const words = everyTag.map(shownValue);
    if (!Object.hasOwn(spot.value, field)) {
      const text = `${nameAt(spot.at)} lacks ${quoted(field)}, which says which branch it is: ${joined(words, "or")}`;
      return {
        at: spot.at,
        asked,
        text,
        remedy: misspelling(Object.keys(spot.value), [field]) ?? `Add ${quoted(field)}.`,
      };
    }
    const tag = fieldOf(spot, field);
    const named = branches.filter((_, index) => tags[index]?.map(canonical).includes(canonical(tag.value)));
    return named.length > 0 ? named : wrongValue(tag, words, asked);
  }
  return branches;
}

/** Names, for each group of the fields that are there, a branch that has them. */
function mixes({ asked, branches, spot }: Refusal, known: readonly string[]): Fault {
  const groups: string[] = [];
  let left = known;
  let at = spot.at;
  while (left.length > 0) {
    const score = ({ fields }: Branch): number =>
      left.filter((name) => fields.has(name)).length - fields.size / 1e6;
    const branch = branches.reduce((best, each) => (score(each) > score(best) ? each : best));
    const own = left.filter((name) => branch.fields.has(name));
    const [fields, name] = [fieldList(own), nameOfBranch(branch)];
    groups.push(fields === name ? fields : `${fields} (of ${name})`);
    at = [...spot.at, own[0] ?? ""];
    left = left.filter((each) => !branch.fields.has(each));
  }
  const text = `${nameAt(spot.at)} mixes the fields of different branches: ${groups.join(" with ")}`;
  return { at, asked, text, remedy: "Send the fields of one branch only." };
}

function fitsNone(refusal: Refusal<Spot<JsonObject>>): Fault {
  const { asked, branches, spot } = refusal;
  const needs = branches.map((branch) =>
    branch.required.length > 0 ? quoted(branch.required.join(" + ")) : nameOfBranch(branch),
  );
  const isInline = branches.every(({ allowed }) => allowed.length === 0);
  const slip = isInline
    ? undefined
    : misspelling(
        Object.keys(spot.value),
        branches.flatMap(({ required }) => required),
      );
  const text = `${nameAt(spot.at)} has the fields of no branch: it needs ${joined([...new Set(needs)], "or")}`;
  return {
    at: spot.at,
    asked,
    text,
    remedy: (isInline ? undefined : wrapping(refusal)) ?? slip ?? "Add the fields of one branch.",
  };
}

function fitsSeveral({ judge, asked, branches, spot }: Refusal): Fault {
  const names = branches.filter((branch) => judge.checker.accepts(branch, spot.value)).map(nameOfBranch);
  const text = `${nameAt(spot.at)} fits ${joined(names, "and")} alike, but may fit only one branch`;
  return { at: spot.at, asked, text };
}

/** A remedy if the value would do under a branch's name. */
function wrapping({ judge, branches, spot }: Refusal): string | undefined {
  const wrapped = branches.flatMap((branch) => {
    const [name, other] = branch.required;
    const fits =
      name !== undefined && other === undefined && judge.checker.accepts(branch, { [name]: spot.value });
    return fits ? quoted(`{${JSON.stringify(name)}: ...}`) : [];
  });
  return wrapped.length > 0 ? `Send it under its branch's name: ${joined(wrapped, "or")}.` : undefined;
}
