import type { Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { memo } from "../../json/collections.js";
import { addMark, isMark, isOwnMark, marksOf } from "../annotations/marks.js";
import { annotate, ownerless, type RuleTraits } from "../annotations/notes.js";
import { badAnnotation } from "../annotations/refuse.js";
import { addFieldShape } from "../annotations/shapes.js";
import { commentAfterOperator, slipsAfterRule } from "../checks/slips/comments.js";
import type { Language, Marked, Marks, Notes, Written } from "../model.js";
import { childrenOf, type Expression, type RuleSyntax } from "../syntax/tree.js";
import { startsOperation, type Annotation, type Comment } from "./content.js";
import { joinLines } from "./lines.js";
import { Owners, type Owner } from "./owners.js";
import { hasComments, linesBetween, type Placement } from "./placement.js";
import { remarksIn } from "./remarks.js";

/** A rule, with what its comments say about it. */
export interface Definition extends RuleSyntax {
  readonly notes: Notes;
  readonly traits: RuleTraits;
  /** The `@audience`, `@added` and `@removed` of the rule itself, as opposed to its members'. */
  readonly marks?: Marks;
  readonly hasMarkedParts?: boolean;
  /** Whether the compiler added this rule, for a use of a generic or for an argument. */
  readonly isDerived?: boolean;
  /** The source lines of the comments on the rule's fields and branches. */
  readonly fieldRemarks?: readonly Span[];
  /**
   * The lines of prose that describe nothing: they stand after several members on one line, or in front of
   * none.
   */
  readonly strayProse?: readonly Span[];
  /** For a use of a generic: the rule that each parameter stands for. */
  readonly given?: ReadonlyMap<string, string>;
  /** For a rule made from a generic's argument: the annotations of the rule where the argument stands. */
  readonly writtenIn?: RuleTraits;
}

export interface AttachContext {
  /** Receives what comments say about fields and branches. */
  readonly fieldNotes: Map<Expression, Notes>;
  /** Receives members' and branches' edition annotations, by span. Missing if there are no editions. */
  readonly partMarks?: Map<Span, Marked>;
  readonly publishProse: boolean;
  readonly language: Language;
  readonly findings: Finding[];
}

function proseOf(comments: readonly Comment[]): Written<string> | undefined {
  // A comment that starts an endpoint is skipped, since its prose describes the operation.
  const lines = comments.flatMap(({ prose, annotations }) =>
    annotations.some(startsOperation) ? [] : [prose],
  );
  const span = lines.flat().find(({ text }) => text !== "")?.span;
  return span && { value: lines.map(joinLines).filter(Boolean).join("\n"), span };
}

/** Whether a comment is a member or a branch that was commented out, such as `| oldBranch`. */
function isCode({ prose }: Comment): boolean {
  return /^[|+] /.test(prose.find(({ text }) => text !== "")?.text ?? "");
}

/** The choice that a field holds, as its value or as the items of its list or map. */
function choiceWithin(node: Expression): Expression | undefined {
  const [only, other] = childrenOf(node);
  if (node.kind === "choice") return node;
  const holdsValue = node.kind !== "optional" && (!("name" in node) || node.name === "map");
  return only && !other && holdsValue ? choiceWithin(only) : undefined;
}

/** Whether a comment inside a rule ends the line of its `=`, and so is about the whole rule. */
function followsEquals({ span, body }: RuleSyntax, { span: { source, start, end } }: Comment): boolean {
  const bodyStart = body?.span.start ?? 0;
  return (
    linesBetween(source, span.start, start) === 0 &&
    start < bodyStart &&
    linesBetween(source, end, bodyStart) > 0
  );
}

/** The comments that stand with one of the rule's fields or branches. */
export function commentsOnFields({ rule, inside }: Placement): Comment[] {
  if (!rule?.body || inside.length === 0 || !new Owners(rule.body).any) return [];
  return inside.filter((comment) => !followsEquals(rule, comment));
}

/** Gives each comment of one rule to the rule, or to one of its fields or branches. */
class Attacher {
  readonly notes: Notes = {};
  readonly traits: RuleTraits = {};
  readonly fields = new Set<Notes>();
  readonly marked: Marked = {};
  /** Prose inside the rule that stands after several members on one line, or in front of none. */
  readonly strayProse: Span[] = [];
  private readonly ownProse: Comment[] = [];
  private readonly fieldProse = new Map<Expression, Comment[]>();
  private docEnd = 0;
  /** Where the previous comment ended, and the field or branch that it belonged to. */
  private previous: { end: number; owner?: Owner } = { end: 0 };

  constructor(
    private readonly rule: RuleSyntax,
    private readonly taken: ReadonlySet<Annotation>,
    private readonly context: AttachContext,
  ) {}

  attach({ above, adjoins, inside, trailing }: Placement): void {
    const { body, span } = this.rule;
    const isLong = linesBetween(span.source, span.start, span.end) > 0;
    const owners =
      body && (inside.length > 0 || (isLong && trailing.length > 0)) ? new Owners(body) : undefined;
    for (const comment of above.flat()) this.annotateRule(comment);
    if (owners) for (const comment of inside) this.attachInside(comment, owners);
    for (const comment of trailing) {
      this.annotateRule(comment);
      if (isLong) this.context.findings.push(...slipsAfterRule(this.rule, comment));
      if (isLong && owners?.any) this.describe(owners.last(comment.span, this.previous.end), comment);
      else this.ownProse.push(comment);
    }
    if (!this.context.publishProse) return;
    this.notes.description ??=
      proseOf(this.ownProse) ?? proseOf(this.aboutThisRule(adjoins ? (above.at(-1) ?? []) : []));
    for (const [node, comments] of this.fieldProse) this.notesOf(node).description ??= proseOf(comments);
  }

  /**
   * Drops the comments up to the last one that holds another rule commented out, since they were about that
   * rule.
   */
  private aboutThisRule(run: readonly Comment[]): readonly Comment[] {
    const isOther = ({ commentedOutRules }: Comment): boolean =>
      commentedOutRules.some((name) => name !== this.rule.name);
    return run.slice(run.findLastIndex(isOther) + 1);
  }

  private attachInside(comment: Comment, owners: Owners): void {
    const { source, start, end } = comment.span;
    if (!owners.any || followsEquals(this.rule, comment)) {
      this.annotateRule(comment);
      this.ownProse.push(comment);
      return;
    }
    const followsComment = /^[^\S\n]*$/.test(source.text.slice(this.previous.end, start));
    const owner = followsComment ? this.previous.owner : this.ownerOf(comment, owners);
    this.previous = { end, owner };
    this.describe(owner, comment);

    for (const annotation of comment.annotations) {
      if (!this.taken.has(annotation)) this.annotateField(owner, annotation);
    }
  }

  private ownerOf(comment: Comment, owners: Owners): Owner | undefined {
    const { source, start, end } = comment.span;
    const [before, after] = [owners.before(comment.span, this.previous.end), owners.after(comment.span)];
    const followsOperator = /[+|,][^\S\n]*(?:[([{][^\S\n]*)*$/.test(
      source.text.slice(Math.max(start - 200, 0), start),
    );
    if (!before || !after || !followsOperator || linesBetween(source, end, after.annotated.span.start) > 0)
      return before ?? after;
    if (this.context.language > 1) return after;
    const note = commentAfterOperator(comment.span);
    const wouldLeak = this.context.partMarks && comment.annotations.some(({ name }) => isMark(name));
    this.context.findings.push(wouldLeak ? badAnnotation(note.span, note.message, note.remedy) : note);
    return before;
  }

  private describe(owner: Owner | undefined, comment: Comment): void {
    if (isCode(comment) || !this.context.publishProse) return;
    if (!owner?.described) return void this.strayProse.push(...[proseOf([comment])?.span ?? []].flat());
    const comments = this.fieldProse.get(owner.described);
    if (comments) comments.push(comment);
    else this.fieldProse.set(owner.described, [comment]);
  }

  private annotateField(owner: Owner | undefined, annotation: Annotation): void {
    const { findings, partMarks } = this.context;
    const node = (annotation.name === "doc" ? owner?.described : undefined) ?? owner?.annotated;
    if (owner && partMarks && isMark(annotation.name)) {
      const fault = addMark(
        memo(partMarks, owner.part.span, () => ({})),
        annotation,
      );
      if (fault) findings.push(fault);
      // An `@x-…` that hides a part is also published, unless the part is a spread or a literal, which has no
      // schema to hold it.
      if (fault || isOwnMark(annotation.name) || node?.kind === "spread" || node?.kind === "literal") return;
    }
    if (!node) {
      findings.push(ownerless(annotation, "field"));
    } else if (node.kind === "spread") {
      const message = `\`...${node.name}\` is not one field, so \`@${annotation.name}\` cannot apply to it.`;
      findings.push(badAnnotation(annotation.span, message, `Annotate the fields in \`${node.name}\`.`));
    } else if (annotation.name === "structural" || annotation.name === "discriminator") {
      const choice = choiceWithin(node);
      const remedy = "Move it above the rule that it is about, or after that rule's `;`.";
      if (choice) addFieldShape((this.notesOf(choice).shape ??= {}), annotation, findings);
      else
        findings.push(
          badAnnotation(
            annotation.span,
            `\`@${annotation.name}\` belongs to a rule, or to a field that holds a choice.`,
            remedy,
          ),
        );
    } else {
      annotate(annotation, findings, this.notesOf(node));
    }
  }

  private annotateRule({ annotations, span }: Comment): void {
    if (annotations.some(({ name }) => name === "doc")) {
      // A `@doc` continues the one right above it, and replaces one that is further off.
      const gap = span.source.text.slice(this.docEnd, span.start);
      if (this.notes.description && /\S/.test(gap)) this.notes.description = undefined;
      this.docEnd = span.end;
    }
    for (const annotation of annotations) {
      if (this.taken.has(annotation)) continue;
      const { findings } = this.context;
      if (isOwnMark(annotation.name)) findings.push(...[addMark(this.marked, annotation) ?? []].flat());
      else annotate(annotation, findings, this.notes, this.traits);
    }
  }

  private notesOf(node: Expression): Notes {
    const notes = memo(this.context.fieldNotes, node, () => ({}));
    this.fields.add(notes);
    return notes;
  }
}

/** Joins a rule with what its comments say. `taken` are the annotations that already went to endpoints. */
export function attachComments(
  rule: RuleSyntax,
  placement: Placement,
  taken: ReadonlySet<Annotation>,
  context: AttachContext,
): Definition {
  const attacher = new Attacher(rule, taken, context);
  const markedBefore = context.partMarks?.size;
  if (hasComments(placement)) attacher.attach(placement);
  const hasMarkedParts = context.partMarks?.size !== markedBefore;
  const { name, nameSpan, parameters, span, body } = rule;
  const { notes, traits, fields, strayProse } = attacher;
  const fieldRemarks = [...fields].flatMap(remarksIn).concat(strayProse);
  const marks = context.partMarks && marksOf({ ...attacher.marked, extensions: notes.extensions });
  return {
    name,
    nameSpan,
    parameters,
    span,
    body,
    notes,
    traits,
    marks,
    hasMarkedParts,
    fieldRemarks,
    strayProse,
  };
}
