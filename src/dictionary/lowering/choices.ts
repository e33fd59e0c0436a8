import { finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { BUILT_INS, isReserved } from "../built-ins.js";
import { slip } from "../checks/slips/slip.js";
import type { Definition } from "../comments/attach.js";
import type { ChoiceShape, Enum, Mapping, Type } from "../model.js";
import { branchesOf, type Expression } from "../syntax/tree.js";
import type { Lowering, Scope, BranchKind } from "./context.js";
import { asRecord } from "./roles.js";
import { joinValues, shapeOf } from "./shapes.js";
import { valueOf } from "./values.js";

interface Branch {
  readonly expression: Expression;
  readonly kind: BranchKind["kind"];
  /** Whether a `@structural` role sends the branch as `{"name": value}`, whatever its kind. */
  readonly wrapped: boolean;
}

function groupingOf(branch: Expression, lowering: Lowering): Definition | undefined {
  const rule = branch.kind === "name" ? lowering.shapes.get(branch.name)?.rule : undefined;
  const definition = rule === undefined ? undefined : lowering.declarations.definitions.get(rule);
  return definition?.traits.roles?.transparent_oneof_grouping && definition;
}

/** The key of a branch that is sent as `{"name": value}`. */
function keyOf(branch: Expression, lowering: Lowering): string | undefined {
  if (branch.kind === "label") return branch.label;
  return branch.kind === "name" ? lowering.writtenName(branch) : undefined;
}

/** A choice's branches, with each `transparent_oneof_grouping` rule replaced by its own branches. */
function listBranches(choice: Expression, wrapped: boolean, lowering: Lowering): Branch[] {
  const listed: Branch[] = [];
  const opened = new Set<string>();
  const pending = branchesOf(choice)
    .reverse()
    .map((expression) => ({ expression, wrapped }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { expression } = next;
    const grouping = groupingOf(expression, lowering);
    const name = grouping?.name ?? (next.wrapped ? keyOf(expression, lowering) : undefined);
    if (name !== undefined && opened.has(name)) continue;
    if (name !== undefined) opened.add(name);
    if (!grouping?.body) {
      listed.push({ ...next, kind: shapeOf(expression, lowering).kind });
      continue;
    }
    if (expression.kind === "name") lowering.inlined.add(expression.name);
    const inner = branchesOf(grouping.body).reverse();
    if (!lowering.mayCopy(inner.length, expression.span)) continue;
    for (const branch of inner) pending.push({ expression: branch, wrapped: true });
  }
  return listed;
}

function enumOf(branches: readonly Expression[], span: Span, lowering: Lowering): Enum {
  for (const branch of branches) {
    if (branch.kind === "name") lowering.inlined.add(branch.name);
    const notes = lowering.declarations.fieldNotes.get(branch);
    const idle =
      notes?.deprecated ??
      notes?.hint?.span ??
      notes?.title?.span ??
      Object.values(notes?.extensions ?? {})[0]?.span;
    if (!idle) continue;
    const remedy = "To annotate the whole rule, put the comment after its `;`.";
    lowering.findings.push(
      finding("unknown-annotation", idle, "This has no effect on part of an enum.", { remedy }),
    );
  }
  return { kind: "enum", values: joinValues(branches, lowering), span };
}

function isNamedValue({ expression, kind }: Branch, lowering: Lowering): boolean {
  return (
    expression.kind === "name" &&
    !isReserved(lowering.writtenName(expression)) &&
    (kind === "plain" || kind === "enum")
  );
}

/** Notes a choice such as `date | datetime`, which is sent as `{"date": …}` though that is rarely meant. */
function noteWrappedFormats(
  branches: readonly Branch[],
  span: Span,
  { declarations, findings, substitutions }: Lowering,
): void {
  const names = branches.flatMap(({ expression }) =>
    expression.kind === "name" && !substitutions.has(expression) ? expression.name : [],
  );
  const [first, second] = names.filter((name) => !isReserved(name));
  if (second === undefined || names.length < branches.length) return;
  if (!names.every((name) => BUILT_INS.has(name) && !declarations.definitions.has(name))) return;
  const message = `These names are sent as keys, as in \`{"${first}": ...}\` or \`{"${second}": ...}\`.`;
  const remedy =
    "To send the value alone, give the choice a rule of its own with `(* @structural bare_oneof *)`.";
  findings.push(slip(span, message, remedy));
}

/**
 * Makes the type of a choice. `role` may say that every name is sent as a key, or that none is.
 *   "a" | "b"     becomes  an enum
 *   userId | url  becomes  a choice of {"userId": …} and {"url": …}, if both name scalars
 */
export function choiceOf(choice: Expression, scope: Scope, role?: "named" | "bare"): Type {
  const { lowering } = scope;
  const { span } = choice;
  const all = listBranches(choice, role === "named", lowering);
  const rest = all.filter(({ kind }) => kind !== "null");
  // A choice such as `status | null` is not joined into a new enum. It stays a reference, so that the values
  // of `status` stand in one place.
  const isLoneName = rest.length === 1 && rest[0]?.expression.kind === "name";
  const place = `${scope.rule} ${span.start}`;
  const wasWrapping = lowering.options.wholeForms?.wrapping.has(place) === true;
  if (
    rest.length > 0 &&
    !isLoneName &&
    !wasWrapping &&
    rest.every(({ kind, wrapped }) => kind === "enum" && !wrapped)
  ) {
    return enumOf(
      all.map(({ expression }) => expression),
      span,
      lowering,
    );
  }

  const hasObject = rest.some(({ kind, wrapped }) => wrapped || kind === "record" || kind === "choice");
  const named = new Set(rest.filter((branch) => isNamedValue(branch, lowering)));
  const wrapNames = role !== "bare" && (hasObject || named.size > 1 || wasWrapping);
  if (wrapNames && named.size > 0) lowering.wrapping.add(place);
  if (wrapNames && !role) noteWrappedFormats(rest, span, lowering);
  const literals = rest.map(({ expression }) => expression).filter(({ kind }) => kind === "literal");
  const branches = rest.flatMap((branch): Type | [] => {
    const { expression } = branch;
    if (expression.kind === "literal")
      return expression === literals[0] ? enumOf(literals, expression.span, lowering) : [];
    return valueOf(
      branch.wrapped || (wrapNames && named.has(branch)) ? asRecord(expression) : expression,
      scope,
    );
  });
  const nullBranch = all.find(({ kind }) => kind === "null")?.expression;
  if (nullBranch) branches.push({ kind: "scalar", type: "null", span: nullBranch.span });
  if (nullBranch?.kind === "name") lowering.inlined.add(nullBranch.name);
  return branches.length === 1 ? (branches[0] as Type) : { kind: "choice", branches, span };
}

/** Copies a discriminator's mapping, since each use of a generic adds its own tags. */
export function copyOfMapping(mapping: Mapping): Mapping {
  return { ...mapping, tags: [...mapping.tags] };
}

/**
 * Makes the type of a choice with annotations. With `any_of`, `one_of` or `@discriminator`, each branch stays
 * as it is written: no name becomes a key, and no literals are joined.
 */
export function shapedChoice(
  choice: Expression,
  scope: Scope,
  { bare, keyword, mapping }: ChoiceShape = {},
): Type {
  if (!keyword && !mapping) return choiceOf(choice, scope, bare && "bare");
  const branches = branchesOf(choice).map((branch) => valueOf(branch, scope));
  return {
    kind: "choice",
    branches,
    keyword: keyword?.value,
    mapping: mapping && copyOfMapping(mapping),
    span: choice.span,
  };
}
