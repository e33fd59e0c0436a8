import { finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { isReserved } from "../built-ins.js";
import type { Definition } from "../comments/attach.js";
import type { Enum, Type } from "../model.js";
import { branchesOf, type Expression } from "../syntax/tree.js";
import type { Lowering, Scope, BranchKind } from "./context.js";
import { asRecord } from "./roles.js";
import { joinValues, shapeOf } from "./shapes.js";
import { valueOf } from "./values.js";

interface Branch {
  readonly expression: Expression;
  readonly kind: BranchKind["kind"];
  /** Whether a role sends it under its name, whatever its kind. */
  readonly wrapped: boolean;
}

function groupingOf(branch: Expression, lowering: Lowering): Definition | undefined {
  const rule = branch.kind === "name" ? lowering.shapes.get(branch.name)?.rule : undefined;
  const definition = rule === undefined ? undefined : lowering.declarations.definitions.get(rule);
  return definition?.traits.roles?.transparent_oneof_grouping && definition;
}

/** The branches, with those of each transparent grouping in its place. */
function listBranches(choice: Expression, wrapped: boolean, lowering: Lowering): Branch[] {
  const listed: Branch[] = [];
  const opened = new Set<string>();
  const pending = branchesOf(choice)
    .reverse()
    .map((expression) => ({ expression, wrapped }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { expression } = next;
    const grouping = groupingOf(expression, lowering);
    const name = grouping?.name ?? (next.wrapped && expression.kind === "name" ? expression.name : undefined);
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
    const idle = notes?.deprecated ?? notes?.hint?.span;
    if (!idle) continue;
    const remedy = "To annotate the whole rule, put the comment after its `;`.";
    lowering.findings.push(
      finding("unknown-annotation", idle, "This has no effect on part of an enum.", { remedy }),
    );
  }
  return { kind: "enum", values: joinValues(branches, lowering), span };
}

function isNamedValue({ expression, kind }: Branch): boolean {
  return expression.kind === "name" && !isReserved(expression.name) && (kind === "plain" || kind === "enum");
}

export function choiceOf(choice: Expression, scope: Scope, wrapAll = false): Type {
  const { lowering } = scope;
  const { span } = choice;
  const all = listBranches(choice, wrapAll, lowering);
  const rest = all.filter(({ kind }) => kind !== "null");
  // A lone name beside `null` stays a reference, so that the enum's values stand in one place.
  const isLoneName = rest.length === 1 && rest[0]?.expression.kind === "name";
  if (rest.length > 0 && !isLoneName && rest.every(({ kind, wrapped }) => kind === "enum" && !wrapped)) {
    return enumOf(
      all.map(({ expression }) => expression),
      span,
      lowering,
    );
  }

  const hasObject = rest.some(({ kind, wrapped }) => wrapped || kind === "record" || kind === "choice");
  const wrapNames = hasObject || rest.filter(isNamedValue).length > 1;
  const literals = rest.map(({ expression }) => expression).filter(({ kind }) => kind === "literal");
  const branches = rest.flatMap((branch): Type | [] => {
    const { expression } = branch;
    if (expression.kind === "literal")
      return expression === literals[0] ? enumOf(literals, expression.span, lowering) : [];
    return valueOf(
      branch.wrapped || (wrapNames && isNamedValue(branch)) ? asRecord(expression) : expression,
      scope,
    );
  });
  const nullBranch = all.find(({ kind }) => kind === "null")?.expression;
  if (nullBranch) branches.push({ kind: "scalar", type: "null", span: nullBranch.span });
  if (nullBranch?.kind === "name") lowering.inlined.add(nullBranch.name);
  return branches.length === 1 ? (branches[0] as Type) : { kind: "choice", branches, span };
}
