// Renames a rule in a dictionary. A bare name is a field's name too, so there the old name stays as a label.
//   a = zip + city  becomes  a = zip: postcode + city
import type { Dictionary } from "../../dictionary/dictionary.js";
import { fieldsOf } from "../../dictionary/fields.js";
import { describes } from "../../dictionary/meaning/describes.js";
import { sendsQuery, type Mapping, type Type } from "../../dictionary/model.js";
import { plural } from "../../dictionary/spelling.js";
import { foldRepeats } from "../../dictionary/syntax/repeats.js";
import { childrenOf, membersOfBranch, ungroup, type Expression } from "../../dictionary/syntax/tree.js";
import { spanKey, type Span } from "../../findings/source.js";
import { routeParameters } from "../../spec/routes.js";
import type { Replacement } from "../changes.js";
import { namesOf, pairedRules, wholeDiscriminators, type Mention } from "../names.js";

function holdsMembers(node: Expression, isMember: boolean): boolean {
  if (node.kind === "group" || node.kind === "choice") return isMember;
  return (
    node.kind === "sequence" || node.kind === "optional" || (node.kind === "placed" && node.place !== "body")
  );
}

/** The bodies of rules such as `getShop = shopId ;`, where the name is an endpoint's one parameter. */
function loneParameters({ endpoints, types }: Dictionary): Set<string> {
  const spans = endpoints.flatMap((endpoint) => {
    const type = types.rules.get(endpoint.rule ?? "")?.type;
    if (type?.kind !== "reference" || types.leavesOf(type).some(({ base }) => base.kind === "record"))
      return [];
    return sendsQuery(endpoint) || routeParameters(endpoint.route).includes(type.rule) ? type.span : [];
  });
  return new Set(spans.map(spanKey));
}

/** Edits that add `old=new` to each `@discriminator` whose tag was the rule's name, to keep that tag. */
function pairsFor({ name, scope }: Mention, newName: string, { allTypes, types }: Dictionary): Replacement[] {
  const isTag = (owner: Type, { field, tags }: Mapping): boolean =>
    tags.some(({ tag, rule }) => tag === name && rule === name) ||
    // A parent record has no pair unless one is written, but OpenAPI lets its name be a tag too.
    (owner.kind === "record" &&
      owner === types.rules.get(name)?.type &&
      fieldsOf(owner.members).some((one) => one.name === field && describes(types, one.value, name)));
  const tagging = [...allTypes].flatMap((type) =>
    !scope && "mapping" in type && type.mapping && isTag(type, type.mapping) ? type.mapping : [],
  );
  return [...new Map(tagging.map(({ span }) => [spanKey(span), span])).values()].flatMap(
    ({ source, start }) => {
      const whole = namesOf(source)
        .contents.flatMap(wholeDiscriminators)
        .find((span) => span.start === start);
      if (!whole || pairedRules(whole).some((paired) => paired.name === name)) return [];
      return { span: { source, start: whole.end, end: whole.end }, text: ` ${name}=${newName}` };
    },
  );
}

/**
 * The edits that rename a rule or a generic's parameter at these mentions. A field that was named after it
 * gets a label, so that the JSON stays the same in every version.
 */
export function renameInDictionary(
  mentions: readonly Mention[],
  newName: string,
  versions: readonly Dictionary[],
): Replacement[] {
  // Which names are sent as fields is read from the compiled types. The syntax cannot tell, since whether a
  // branch is sent under its name depends on the other branches.
  const fields = versions
    .flatMap(({ allTypes }) => [...allTypes])
    .flatMap((type) => (type.kind === "record" ? fieldsOf(type.members) : []));
  const sentAsFields = new Set(fields.map(({ span }) => spanKey(span)));
  const renamed = new Map(mentions.map(({ span, name }) => [spanKey({ ...span, end: span.start }), name]));
  const nameAt = (span: Span): string | undefined => renamed.get(spanKey({ ...span, end: span.start }));
  const edits: Replacement[] = [];
  const insert = ({ source }: Span, at: number, text: string): Replacement => ({
    span: { source, start: at, end: at },
    text,
  });

  function labelOf(node: Expression, isMember: boolean): string | undefined {
    const item = node.kind === "list" ? ungroup(node.inner) : node;
    const name = item.kind === "name" || item.kind === "application" ? nameAt(item.span) : undefined;
    if (name === undefined || !(isMember || (item === node && sentAsFields.has(spanKey(node.span)))))
      return undefined;
    return item === node ? name : plural(name);
  }

  const labelled = new Set<Expression | undefined>();
  function visit(node: Expression, isMember: boolean): void {
    const { span } = node;
    const label = labelOf(node, isMember);
    if (label !== undefined) {
      // `x + { x }` is one list, and a label takes one term, so it gets brackets.
      const isFolded = node.kind === "list" && nameAt(span) !== undefined;
      edits.push(insert(span, span.start, `${label}: ${isFolded ? "( " : ""}`));
      if (isFolded) edits.push(insert(span, span.end, " )"));
      labelled.add(node);
    }
    const children = childrenOf(node);
    for (const child of children) visit(child, holdsMembers(node, isMember));
    if (node.kind !== "choice") return;
    // A new label before `| null` needs brackets, since the compiler refuses `k: x | null` as misleading.
    children.forEach((branch, at) => {
      const last = membersOfBranch(branch).at(-1);
      const [next] = membersOfBranch(children[at + 1] ?? node);
      if (
        next?.kind !== "name" ||
        next.name !== "null" ||
        !labelled.has(last?.kind === "placed" ? last.inner : last)
      )
        return;
      edits.unshift(insert(span, branch.span.start, "( "));
      edits.push(insert(span, branch.span.end, " )"));
    });
  }
  const parameters = new Set(versions.flatMap((version) => [...loneParameters(version)]));
  for (const body of new Set(mentions.map(({ statement }) => statement?.body)))
    if (body) visit(foldRepeats(body), parameters.has(spanKey(ungroup(body).span)));
  const pairs = versions.flatMap((version) => (mentions[0] ? pairsFor(mentions[0], newName, version) : []));
  return [
    ...edits,
    ...new Map(pairs.map((pair) => [spanKey(pair.span), pair])).values(),
    ...mentions.map(({ span }) => ({ span, text: newName })),
  ];
}
