import { joined, quoted } from "../findings/wording.js";
import { canonical, isObject, type JsonObject } from "../json/json.js";
import { shownValue } from "../json/wording.js";
import { listedForField } from "../schema/discriminator.js";
import { schemaAt } from "../schema/parts.js";
import type { Located } from "../spec/resolve.js";
import { branchInWords, choiceBranches, type Branch } from "./branches.js";
import { nameAt, type FaultFinder, type PayloadFault, type PayloadPart } from "./fault.js";
import { fieldList, fieldOf, misspelling } from "./field-faults.js";
import { wrongValue } from "./value-faults.js";

/** A choice that refuses a value, narrowed to the branches that take values of its type. */
interface Refusal<T extends PayloadPart = PayloadPart> {
  readonly finder: FaultFinder;
  readonly choice: Located;
  readonly asked: PayloadFault["asked"];
  readonly branches: readonly Branch[];
  readonly subject: T;
}

/**
 * Explains why a `oneOf` or `anyOf` refuses a value, in terms of the branch that the sender most likely
 * meant.
 */
export function choiceFaults(
  finder: FaultFinder,
  choice: Located,
  keyword: string,
  subject: PayloadPart,
): PayloadFault[] {
  const { checker } = finder;
  const { value, at } = subject;
  const asked = [...choice.path, keyword];
  const all = choiceBranches(checker.root, choice, keyword);
  const isOfItsType = (part: Located): boolean =>
    !checker.brokenKeywords(part, value).some((broken) => ["type", "enum", "const"].includes(broken));
  const branches = all.filter(({ parts, isNone }) => !isNone && parts.every(isOfItsType));
  const refusal = { finder, choice, asked, branches, subject };
  const [first, second] = branches;
  if (!first) {
    const fault = wrongValue(
      subject,
      all.flatMap(({ allowed }) => allowed),
      asked,
    );
    return [{ ...fault, remedy: wrapping({ ...refusal, branches: all }) ?? fault.remedy }];
  }
  if (!second) {
    const faults = finder.faults(first, subject);
    return isObject(value) && all.some(({ isNone }) => isNone)
      ? asGroup(faults, first, { value, at }, asked)
      : faults;
  }
  if (isObject(value)) return recordFaults({ ...refusal, subject: { value, at } });
  const faults = branches.map((branch) => finder.faults(branch, subject));
  const fewest = faults.reduce(
    (best, each, index) => (each.length < (faults[best]?.length ?? 0) ? index : best),
    0,
  );
  return faults[fewest]?.length
    ? inBranch(faults[fewest], branches[fewest] ?? first, subject)
    : [fitsSeveral(refusal)];
}

function inBranch(faults: readonly PayloadFault[], branch: Branch, { at }: PayloadPart): PayloadFault[] {
  return faults.map((fault) => ({
    branch: `The nearest branch for ${nameAt(at)} is ${branchInWords(branch)}.`,
    ...fault,
  }));
}

/** Rewords missing fields for a group `[ a + b ]`, where they are needed only since others are present. */
function asGroup(
  faults: PayloadFault[],
  group: Branch,
  { value, at }: PayloadPart<JsonObject>,
  asked: PayloadFault["asked"],
): PayloadFault[] {
  const isMissingHere = (fault: PayloadFault): boolean =>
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

function recordFaults(refusal: Refusal<PayloadPart<JsonObject>>): PayloadFault[] {
  const { finder, subject } = refusal;
  const tagged = byTag(refusal);
  if ("text" in tagged) return [tagged];
  const sent = Object.keys(subject.value);
  const known = sent.filter((name) => tagged.some(({ fields }) => fields.has(name)));
  const covering = tagged.filter(({ fields }) => known.every((name) => fields.has(name)));
  const narrowed = { ...refusal, branches: tagged };
  if (covering.length === 0) return [mixes(narrowed, known)];
  const distance = (branch: Branch): number =>
    branch.required.filter((name) => !Object.hasOwn(subject.value, name)).length +
    known.filter((name) =>
      branch.parts.some(
        (part) => !finder.checker.accepts(schemaAt(part, "properties", name), fieldOf(subject, name).value),
      ),
    ).length /
      2;
  const [nearest] = covering
    .map((branch) => ({ branch, distance: distance(branch) }))
    .sort((a, b) => a.distance - b.distance);
  if (!nearest || (known.length === 0 && nearest.distance > 0)) return [fitsNone(narrowed)];
  const faults = finder.faults(nearest.branch, subject);
  return faults.length > 0 ? inBranch(faults, nearest.branch, subject) : [fitsSeveral(refusal)];
}

/**
 * Narrows the branches by a tag, a field whose value every branch fixes. Gives a fault if that is missing or
 * wrong.
 */
function byTag({
  finder,
  choice,
  asked,
  branches,
  subject,
}: Refusal<PayloadPart<JsonObject>>): readonly Branch[] | PayloadFault {
  const { root } = finder.checker;
  const discriminator = finder.checker.discriminators.of(choice);
  const given = new Map(discriminator?.subtypes.map(({ schema, tags }) => [schema.node, tags]));
  for (const field of discriminator ? [discriminator.field] : (branches[0]?.required ?? [])) {
    const tags = branches.map(({ node, parts, required }) => {
      if (given.get(node)?.length) return given.get(node);
      return required.includes(field) ? listedForField(root, parts, field) : undefined;
    });
    const everyTag = tags.flatMap((values) => values ?? []);
    if (tags.includes(undefined) || new Set(everyTag.map(canonical)).size < everyTag.length) continue;
    const words = everyTag.map(shownValue);
    if (!Object.hasOwn(subject.value, field)) {
      const text = `${nameAt(subject.at)} lacks ${quoted(field)}, which says which branch it is: ${joined(words, "or")}`;
      return {
        at: subject.at,
        asked,
        text,
        remedy: misspelling(Object.keys(subject.value), [field]) ?? `Add ${quoted(field)}.`,
      };
    }
    const tag = fieldOf(subject, field);
    const named = branches.filter((_, index) => tags[index]?.map(canonical).includes(canonical(tag.value)));
    return named.length > 0 ? named : wrongValue(tag, words, asked);
  }
  return branches;
}

/**
 * The fault for an object that mixes the fields of different branches. The message groups the fields, and
 * names a branch for each group.
 */
function mixes({ asked, branches, subject }: Refusal, known: readonly string[]): PayloadFault {
  const groups: string[] = [];
  let left = known;
  let at = subject.at;
  while (left.length > 0) {
    const score = ({ fields }: Branch): number =>
      left.filter((name) => fields.has(name)).length - fields.size / 1e6;
    const branch = branches.reduce((best, each) => (score(each) > score(best) ? each : best));
    const own = left.filter((name) => branch.fields.has(name));
    const [fields, name] = [fieldList(own), branchInWords(branch)];
    groups.push(fields === name ? fields : `${fields} (of ${name})`);
    at = [...subject.at, own[0] ?? ""];
    left = left.filter((each) => !branch.fields.has(each));
  }
  const text = `${nameAt(subject.at)} mixes the fields of different branches: ${groups.join(" with ")}`;
  return { at, asked, text, remedy: "Send the fields of one branch only." };
}

function fitsNone(refusal: Refusal<PayloadPart<JsonObject>>): PayloadFault {
  const { asked, branches, subject } = refusal;
  const needs = branches.map((branch) =>
    branch.required.length > 0 ? quoted(branch.required.join(" + ")) : branchInWords(branch),
  );
  const isInline = branches.every(({ allowed }) => allowed.length === 0);
  const slip = isInline
    ? undefined
    : misspelling(
        Object.keys(subject.value),
        branches.flatMap(({ required }) => required),
      );
  const text = `${nameAt(subject.at)} has the fields of no branch: it needs ${joined([...new Set(needs)], "or")}`;
  return {
    at: subject.at,
    asked,
    text,
    remedy: (isInline ? undefined : wrapping(refusal)) ?? slip ?? "Add the fields of one branch.",
  };
}

function fitsSeveral({ finder, asked, branches, subject }: Refusal): PayloadFault {
  const names = branches.filter((branch) => finder.checker.accepts(branch, subject.value)).map(branchInWords);
  const text = `${nameAt(subject.at)} fits ${joined(names, "and")} alike, but may fit only one branch`;
  return { at: subject.at, asked, text };
}

/** A remedy for a value that would be accepted if it were wrapped as `{"name": value}`. */
function wrapping({ finder, branches, subject }: Refusal): string | undefined {
  const wrapped = branches.flatMap((branch) => {
    const [name, other] = branch.required;
    const fits =
      name !== undefined && other === undefined && finder.checker.accepts(branch, { [name]: subject.value });
    return fits ? quoted(`{${JSON.stringify(name)}: ...}`) : [];
  });
  return wrapped.length > 0 ? `Send it under its branch's name: ${joined(wrapped, "or")}.` : undefined;
}
