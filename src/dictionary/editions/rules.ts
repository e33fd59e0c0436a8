// Removes from an edition the rules that it hides.
import type { Span } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";
import type { DraftEndpoint } from "../annotations/endpoint.js";
import { marksOf } from "../annotations/marks.js";
import type { RuleTraits } from "../annotations/notes.js";
import type { Definition } from "../comments/attach.js";
import { remarksIn } from "../comments/remarks.js";
import { dependencyOrder } from "../dependency-order.js";
import { namesIn } from "../lowering/generics/signatures.js";
import { childrenAmong, descendants } from "../lowering/inheritance.js";
import { messagesAmong } from "../lowering/messages.js";
import type { ChoiceShape } from "../model.js";
import { membersOfBranch, ungroup, walk, type Expression, type Name } from "../syntax/tree.js";
import { HiddenParts } from "./hidden-names.js";
import { pruned, type Pruning } from "./prune.js";
import type { Parts, Round } from "./select.js";

export interface KeptRules extends Pruning {
  readonly rules: readonly Definition[];
  /** The rules that their own `@audience`, `@added` or `@removed` hides. */
  readonly markedRules: ReadonlySet<Definition>;
  /** The names that the hidden rules and members use. */
  readonly usedByHidden: Set<string>;
  /** For each rule, its choices that have no branch left. */
  readonly emptied: ReadonlyMap<string, readonly Span[]>;
}

/**
 * The rules that edition annotations hide. Where several rules have one name, a rule is also hidden if all
 * its endpoints are in other versions.
 */
function markedAmong(
  parts: Parts,
  goneEndpoints: ReadonlySet<DraftEndpoint>,
  { isHidden, isByAudience }: Round,
): Set<Definition> {
  const endpointsOf = groupBy(parts.endpoints, ({ ruleSpan }) => ruleSpan);
  const isOrphan = ({ nameSpan }: Definition): boolean =>
    endpointsOf.get(nameSpan)?.every((each) => goneEndpoints.has(each)) ?? false;
  return new Set(
    [...groupBy(parts.rules, ({ name }) => name).values()].flatMap((namesakes) => {
      const marked = namesakes.filter(({ marks, nameSpan }) => isHidden(marks, nameSpan));
      if (isByAudience) return marked.length > 0 ? namesakes : [];
      const others = namesakes.filter((rule) => !marked.includes(rule));
      const orphans = others.filter(isOrphan);
      return [...marked, ...(orphans.length < others.length ? orphans : orphans.slice(0, -1))];
    }),
  );
}

/** Adds to `hiddenRules` the rules that are only an alias, a list or a use of a hidden one. */
function addDependents(rules: readonly Definition[], hiddenRules: Set<string>, pruning: Pruning): void {
  const candidates = new Map(
    rules.filter(({ body }) => body && ungroup(body).kind !== "sequence").map((rule) => [rule.name, rule]),
  );
  const usedBy = ({ body }: Definition): Definition[] =>
    [...namesIn(body as Expression)].flatMap((name) => candidates.get(name) ?? []);
  const ordered = hiddenRules.size > 0 ? dependencyOrder(candidates.values(), usedBy) : [];
  // This repeats until no further rule is hidden. Only rules in a cycle need a second pass.
  for (let size = 0; size < hiddenRules.size;) {
    size = hiddenRules.size;
    for (const { name, body, parameters } of ordered)
      if (!hiddenRules.has(name) && !pruned(body as Expression, pruning, parameters).left)
        hiddenRules.add(name);
  }
}

/** A rule's annotations, without the `all_of` and `@discriminator` entries for parts that are gone. */
function traitsLeft(
  { traits, body }: Definition,
  hiddenRules: ReadonlySet<string>,
  children: readonly string[],
): RuleTraits {
  const { mapping, allOf } = traits;
  const hasParent = body && membersOfBranch(ungroup(body)).some(({ kind }) => kind === "spread");
  const isChildless = children.length > 0 && children.every((name) => hiddenRules.has(name));
  const tags = mapping?.tags.filter(({ rule }) => !hiddenRules.has(rule)) ?? [];
  return {
    ...traits,
    ...(allOf && !hasParent && hiddenRules.size > 0 && { allOf: undefined }),
    ...(mapping && { mapping: isChildless ? undefined : { ...mapping, tags } }),
  };
}

/** Removes the pairs of a `@discriminator` whose branch is gone, and hides their tags. */
function dropPairs(
  shape: ChoiceShape | undefined,
  lostBranches: readonly Expression[],
  hidden: HiddenParts,
): void {
  if (!shape?.mapping) return;
  const lost = new Set(lostBranches.flatMap((branch) => (branch.kind === "name" ? branch.name : [])));
  for (const name of lost) hidden.addValue(name);
  for (const { tag, rule } of shape.mapping.tags) if (lost.has(rule)) hidden.addValue(tag);
  shape.mapping = { ...shape.mapping, tags: shape.mapping.tags.filter(({ rule }) => !lost.has(rule)) };
}

export function keptRules(parts: Parts, goneEndpoints: ReadonlySet<DraftEndpoint>, round: Round): KeptRules {
  const { hidden, fieldNotes, partMarks, isHidden } = round;
  const markedRules = markedAmong(parts, goneEndpoints, round);
  const unmarked = parts.rules.filter((rule) => !markedRules.has(rule));
  const before = new Map([...markedRules, ...unmarked].map((rule) => [rule.name, rule]));
  const hiddenRules = new Set(
    [...markedRules]
      .filter((rule) => markedRules.has(before.get(rule.name) as Definition))
      .map(({ name }) => name),
  );
  const isMarkedHidden = (span: Span): boolean => {
    const marked = partMarks.get(span);
    return isHidden(marked && marksOf(marked), span);
  };
  const pruning = { hiddenRules, fieldNotes, isMarkedHidden };
  addDependents(unmarked, hiddenRules, pruning);
  const mayLose = ({ hasMarkedParts }: Definition, body: Expression): boolean =>
    hasMarkedParts === true ||
    Boolean(round.scope.alsoHidden?.size) ||
    [...namesIn(body)].some((name) => hiddenRules.has(name));
  const messages = messagesAmong(before.values());
  const children = childrenAmong(before.values(), (name) => name);
  const gone = parts.rules.filter((rule) => markedRules.has(rule) || hiddenRules.has(rule.name));
  const usedByHidden = new Set(gone.flatMap(({ body }) => (body ? [...namesIn(body)] : [])));
  for (const { name, body, traits } of gone) {
    // The fields of another version's rule count as hidden members, and an `all_of` child as a hidden branch.
    if (body && !hiddenRules.has(name)) hidden.addMembers([body], before);
    if (body && traits.allOf) hidden.addBranches([body], before);
  }
  const emptied = new Map<string, readonly Span[]>();
  const rules = unmarked.flatMap((rule): Definition | [] => {
    const { name, body, parameters, traits, fieldRemarks } = rule;
    if (hiddenRules.has(name)) return [];
    if (!body || !(traits.mapping ?? mayLose(rule, body))) return rule;
    const { left = body, members, branches, emptied: choices } = pruned(body, pruning, parameters);
    if (left === body && !traits.mapping) return rule;
    hidden.addMembers(members, before);
    hidden.addBranches(branches, before);
    emptied.set(name, choices);
    const heirs = traits.mapping ? descendants(name, children) : [];
    const lostHeirs = heirs
      .filter((heir) => hiddenRules.has(heir))
      .map((heir): Name => ({ kind: "name", name: heir, span: rule.span }));
    const own = { ...traits, ...(messages.has(name) && { isMessage: true }) };
    dropPairs(own, [...branches, ...lostHeirs], hidden);
    walk(left, (node) => dropPairs(fieldNotes.get(node)?.shape, branches, hidden));
    const unsaid = new Set<Span>();
    for (const cut of [...members, ...branches])
      walk(cut, (node) => {
        if ("name" in node) usedByHidden.add(node.name);
        for (const span of remarksIn(fieldNotes.get(node) ?? {})) unsaid.add(span);
      });
    const rest = {
      ...rule,
      body: left,
      traits: own,
      fieldRemarks: fieldRemarks?.filter((span) => !unsaid.has(span)),
    };
    return { ...rest, traits: traitsLeft(rest, hiddenRules, heirs) };
  });
  return { ...pruning, rules, markedRules, usedByHidden, emptied };
}
