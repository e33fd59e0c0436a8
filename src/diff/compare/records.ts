import { quoted } from "../../findings/wording.js";
import type { Path } from "../../json/pointer.js";
import { fromAndTo, verdictOf, type Both, type Verdict } from "../change.js";
import type { RecordView } from "../schemas/record.js";
import type { Schema } from "../schemas/schema.js";
import { isCase, picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison, Pairing, ChangeSite } from "./comparison.js";
import { compareFieldRules } from "./field-rules.js";
import { siteOfGone, siteOfNew } from "./sites.js";

/** Keywords whose meaning shifts with the fields that are declared beside them. */
const BESIDE_FIELDS = ["unevaluatedProperties", "patternProperties"];

interface Records extends Both<RecordView> {
  readonly variants: Both<Variant>;
  readonly from: RecordView;
  readonly to: RecordView;
}

export function compareRecords(
  comparison: Comparison,
  variants: Both<Variant>,
  { isShare, fellows }: Pairing,
): void {
  const { shapes, flow } = comparison;
  const both = { old: shapes.record(variants.old), new: shapes.record(variants.new) };
  const [from, to] = fromAndTo(flow, both);
  const records = { ...both, variants, from, to };
  if ((from.contradiction ?? to.contradiction) !== undefined) return tellContradiction(comparison, records);
  compareOtherFields(comparison, records);
  if (isShare) return compareShare(comparison, records);
  // When several branches become one, that is reported once, and not as a safe change of each field.
  const tell: Comparison["tell"] = (verdict, ...rest) => {
    if (verdict !== "safe" || fellows.length === 0) comparison.tell(verdict, ...rest);
  };
  const isOfFellow = (name: string): boolean =>
    !from.declared.has(name) && fellows.some((fellow) => shapes.record(fellow).declared.has(name));
  const toldOf = compareFieldRules({ ...comparison, tell }, both);
  for (const name of new Set([...both.old.declared.keys(), ...both.new.declared.keys()])) {
    // A field is skipped if the receiver merely accepts more of its values than this case of a conditional
    // has, since the other cases have the rest.
    const isPartial =
      fellows.length > 0 &&
      isCase(from.variant) &&
      takesAllListed(comparison, from.schemaOf(name), to.schemaOf(name));
    if (!isPartial && from.mayHave(name) && (to.declared.has(name) || (to.isFree && to.mayHave(name)))) {
      followField(comparison, records, name);
    }
    if (from.declared.has(name) && to.declared.has(name))
      compareRequired({ ...comparison, tell }, records, name);
    else tellOneSided(comparison, records, name, toldOf.has(name) || isOfFellow(name));
  }
}

/** Reports on an object schema, old or new, that no value meets because it requires and refuses one field. */
function tellContradiction(comparison: Comparison, { variants, from, to, old, new: now }: Records): void {
  // Nothing is reported for a combination of several choices' branches, or for a conditional's case, since
  // some of those are bound to accept no value.
  if (from.contradiction !== undefined && (picksOf(from.variant).length > 1 || isCase(from.variant))) return;
  const site = siteOfNew(variants, variants.new.site);
  const field = now.contradiction ?? old.contradiction ?? "";
  const fact = `both requires and refuses ${quoted(field)}`;
  if (old.contradiction === undefined) {
    comparison.tell("breaking", site, `now ${fact}`, ["rule-tightened", field]);
  } else if (now.contradiction === undefined) {
    comparison.tell(to === old ? "breaking" : "safe", site, `no longer ${fact}`, ["rule-loosened", field]);
  } else if (!comparison.sameness.sameEach(variants.old.parts, variants.new.parts)) {
    comparison.tell("unjudged", site, `has changed, but ${fact}, so that no value fits it`, [
      "keyword-changed",
      field,
    ]);
  }
}

function followField(comparison: Comparison, records: Records, name: string): void {
  const pair = { old: records.old.schemaOf(name), new: records.new.schemaOf(name) };
  comparison.follow(pair, [...records.variants.new.site.path, "properties", name]);
}

/**
 * Compares a sent object with a branch that accepts only some of its values. The fields that decide which
 * values those are (by presence or by `enum`) were judged when the two were paired, and are skipped.
 */
function compareShare(comparison: Comparison, records: Records): void {
  const { shapes, overlap } = comparison;
  const { from, to } = records;
  for (const name of from.declared.keys()) {
    const [ours, theirs] = [from.schemaOf(name), to.schemaOf(name)];
    const isListed =
      takesAllListed(comparison, theirs, theirs) && (isCase(to.variant) || shapes.listedValues(ours));
    const isSettled = isListed || overlap.schemasAreApart(ours, theirs);
    if (to.hidden.has(name)) tellOneSided(comparison, records, name, false);
    else if (to.mayHave(name) && !(to.declared.has(name) && isSettled))
      followField(comparison, records, name);
  }
}

/**
 * Whether `listing` lists its values and `schema` accepts them all. Even a schema's own limits may refuse
 * some.
 */
function takesAllListed({ shapes }: Comparison, listing: Schema, schema: Schema): boolean {
  const variants = shapes.variants(listing);
  return Boolean(
    variants?.every(
      ({ values }) => values && [...values.values()].every((value) => shapes.accepts(schema, value)),
    ),
  );
}

/** Compares what the old and the new object schema allow in undeclared fields (`additionalProperties`). */
function compareOtherFields(comparison: Comparison, records: Records): void {
  const { variants, from, to } = records;
  const narrows = records.new.isClosed;
  if (from.isClosed !== to.isClosed) {
    const part = (narrows ? variants.new : variants.old).parts.find(({ extra }) => extra) as Schema;
    const site = (narrows ? siteOfNew : siteOfGone)(variants, part, "additionalProperties");
    const verdict = verdictOf(comparison.flow, { narrows, widens: !narrows });
    comparison.tell(
      verdict,
      site,
      `${narrows ? "no longer" : "now"} allows fields that it does not declare`,
      [narrows ? "record-closed" : "record-opened"],
    );
  } else if (!from.isClosed) {
    const path = [...variants.new.site.path, "additionalProperties"];
    comparison.follow({ old: records.old.extra, new: records.new.extra }, path);
  }
  if (!from.isFree) return;
  for (const name of to.forbidden) {
    if (!from.mayHave(name) || from.declared.has(name)) continue;
    const site = siteOfNew(variants, variants.new.site);
    comparison.tell(
      "breaking",
      site,
      `${to === records.new ? "no longer" : "now"} allows a field ${quoted(name)}`,
      [to === records.new ? "rule-tightened" : "rule-loosened", name],
    );
  }
}

/** The keys to point at for a required field: its `required` item if that has a line, else its property. */
function requiredKeys(part: Schema, name: string): Path {
  const { required } = part.node;
  const index = part.required.indexOf(name);
  const hasLine = Array.isArray(required) && part.side.spec.origins.own(required, index);
  return hasLine || !part.fields.has(name) ? ["required", index] : ["properties", name];
}

function compareRequired(comparison: Comparison, records: Records, name: string): void {
  const { variants } = records;
  const requiring = records.new.required.get(name);
  if (requiring && !records.old.needs(name)) {
    const site = siteOfNew(variants, requiring, ...requiredKeys(requiring, name));
    comparison.tell(verdictOf(comparison.flow, { narrows: true }), site, `now requires ${quoted(name)}`, [
      "made-required",
      name,
    ]);
  } else if (records.old.required.has(name) && !records.new.needs(name)) {
    const site = siteOfField(records, name);
    comparison.tell(
      verdictOf(comparison.flow, { widens: true }),
      site,
      `no longer requires ${quoted(name)}`,
      ["made-optional", name],
    );
  }
}

function siteOfField({ variants, old, new: now }: Records, name: string): ChangeSite {
  const part = now.declared.get(name) ?? now.hidden.get(name);
  if (part) return siteOfNew(variants, part, "properties", name);
  return siteOfGone(variants, old.declared.get(name) as Schema, "properties", name);
}

/** Reports a field that only the old or only the new schema declares for requests, or for responses. */
function tellOneSided(comparison: Comparison, records: Records, name: string, isToldOf: boolean): void {
  const { from, to } = records;
  const isAdded = records.new.declared.has(name);
  const [having, lacking] = isAdded ? [records.new, records.old] : [records.old, records.new];
  const isSent = from.declared.has(name);
  const besideFields = to.variant.parts.some(({ node }) => BESIDE_FIELDS.some((keyword) => keyword in node));
  const isRefused = to.refuses(name) || (to.hidden.has(name) && !isAdded);
  let verdict: Verdict = isAdded ? "safe" : "risky";
  if (isSent ? isRefused : to.needs(name)) verdict = "breaking";
  else if (isSent && besideFields) verdict = "unjudged";
  if (isToldOf && (verdict === "safe" || verdict === "risky")) return;

  const field = `${having.needs(name) ? "required" : "optional"} field ${quoted(name)}`;
  const flag = comparison.flow === "sent" ? "read-only" : "write-only";
  const predicate = lacking.hidden.has(name)
    ? `${isAdded ? "no longer marks" : "now marks"} the ${field} as ${flag}`
    : `${isAdded ? "has the new" : "no longer has the"} ${field}`;
  comparison.tell(verdict, siteOfField(records, name), predicate, [
    isAdded ? "field-added" : "field-removed",
    name,
  ]);
}
