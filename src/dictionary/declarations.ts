import { finding, type Advice, type Finding } from "../findings/finding.js";
import { removing } from "../findings/fix.js";
import { describePlace, spanKey, type Span } from "../findings/source.js";
import { readBlocks, type Blocks } from "./annotations/blocks.js";
import { addConstraints } from "./annotations/constraints.js";
import { describeFromProse, type DraftEndpoint } from "./annotations/endpoint.js";
import { isMark } from "./annotations/marks.js";
import { ownerless } from "./annotations/notes.js";
import { asIgnored, suggest } from "./annotations/refuse.js";
import { annotationCalled, NEWER_ANNOTATIONS } from "./annotations/table.js";
import { isReserved } from "./built-ins.js";
import { attachComments, type AttachContext, type Definition } from "./comments/attach.js";
import { readComment, type Annotation, type Comment } from "./comments/content.js";
import { takeDefaults, type Defaults } from "./comments/defaults.js";
import { takeEndpoints } from "./comments/operations.js";
import { hasComments, placeComments } from "./comments/placement.js";
import { publishedAnnotations, remarksIn } from "./comments/remarks.js";
import type { EditionScope } from "./editions/scope.js";
import { selectEdition, type Selection } from "./editions/select.js";
import type { Marked, Notes } from "./model.js";
import type { Expression, FileSyntax } from "./syntax/tree.js";

/** All that the files of a dictionary state, under one set of names. */
export interface Declarations {
  readonly definitions: Map<string, Definition>;
  readonly fieldNotes: Map<Expression, Notes>;
  readonly endpoints: readonly DraftEndpoint[];
  readonly defaults: readonly Defaults[];
  readonly blocks: Blocks;
  readonly commentedOut: ReadonlySet<string>;
  /** The lines of the prose and the annotations that ought to show in the spec. */
  readonly remarks: Set<Span>;
  /** What the edition keeps and hides. Set only where the config has editions or versions. */
  readonly selection?: Selection;
}

const NO_ENDPOINTS = { endpoints: [], taken: new Set<Annotation>() };

const RUNS_ON = "This annotation takes the lines below it too, so put prose above it.";

function define(definitions: Map<string, Definition>, definition: Definition, findings: Finding[]): void {
  const { name, nameSpan } = definition;
  if (isReserved(name)) {
    findings.push(
      finding("reserved-type", nameSpan, `\`${name}\` is a reserved type, so this rule is ignored.`, {
        fixes: [removing(definition.span, "Delete the rule")],
      }),
    );
    return;
  }
  const earlier = definitions.get(name);
  if (earlier) {
    const message = `\`${name}\` is also defined at ${describePlace(earlier.nameSpan, nameSpan)}; this later one wins.`;
    const fixes = [
      removing(earlier.span, "Delete the earlier rule"),
      removing(definition.span, "Delete this rule"),
    ];
    findings.push(finding("duplicate-rule", nameSpan, message, { fixes }));
    definitions.delete(name);
  }
  definitions.set(name, definition);
}

function withoutIgnored(comment: Comment, { ignored }: Partial<EditionScope> = {}): Comment {
  if (!ignored) return comment;
  return { ...comment, annotations: comment.annotations.filter(({ span }) => !ignored.has(spanKey(span))) };
}

export function unknownRule(
  name: string,
  definitions: Declarations["definitions"],
  place: Span,
  otherwise = "Define it, or name another.",
): [string, Advice] {
  return [`No rule is called \`${name}\`.`, suggest(name, definitions.keys(), place, otherwise)];
}

export function collectDeclarations(
  files: readonly FileSyntax[],
  {
    publishProse,
    language,
    scope,
  }: Pick<AttachContext, "publishProse" | "language"> & { scope?: EditionScope },
  findings: Finding[],
): Declarations {
  const fieldNotes = new Map<Expression, Notes>();
  const partMarks = scope && new Map<Span, Marked>();
  const all = { rules: [] as Definition[], endpoints: [] as DraftEndpoint[], defaults: [] as Defaults[] };
  const newer = new Set<Span>();
  const runningOn = new Set<Span>();
  const comments = files.flatMap((file) => {
    const own = file.comments.map((span) => {
      const comment = withoutIgnored(readComment(span, language, findings, scope !== undefined), scope);
      // A fault in `@defaults` that hide something stays an error, since ignoring them would publish it.
      const hasMarks = scope && comment.annotations.some(({ name }) => isMark(name));
      for (const { name, text, span: line } of comment.annotations) {
        if (NEWER_ANNOTATIONS.has(name) && !(hasMarks && name === "defaults")) newer.add(line);
        if (text.includes("\n") && !annotationCalled(name)?.ends) runningOn.add(line);
      }
      return takeDefaults(comment, all.defaults, findings);
    });
    for (const placement of placeComments(file.rules, own)) {
      const { rule, above } = placement;
      const found = hasComments(placement)
        ? takeEndpoints(placement, findings, scope !== undefined)
        : NO_ENDPOINTS;
      for (const endpoint of found.endpoints) all.endpoints.push(endpoint);
      if (rule) {
        const context = { fieldNotes, partMarks, publishProse, language, findings };
        all.rules.push(attachComments(rule, placement, found.taken, context));
        continue;
      }
      for (const annotation of above.flat().flatMap(({ annotations }) => annotations)) {
        if (!found.taken.has(annotation)) findings.push(ownerless(annotation, "rule"));
      }
    }
    return own;
  });

  findings.forEach((found, at) => {
    if (found.severity !== "error") return;
    const remedy = runningOn.has(found.span) ? `${found.remedy} ${RUNS_ON}` : found.remedy;
    findings[at] =
      language === 1 && newer.has(found.span) ? asIgnored({ ...found, remedy }) : { ...found, remedy };
  });
  if (publishProse) all.endpoints.forEach(describeFromProse);
  const written = {
    ...all,
    blocks: readBlocks(
      comments.flatMap((comment) => comment.blocks),
      findings,
    ),
  };
  const selection = scope && partMarks && selectEdition(written, { scope, partMarks, fieldNotes, findings });
  const { rules, endpoints, defaults, blocks } = selection?.parts ?? written;
  const definitions = new Map<string, Definition>();
  for (const rule of rules) define(definitions, rule, findings);
  for (const { rule, text, span } of blocks.limits) {
    const notes = definitions.get(rule)?.notes;
    if (notes) {
      addConstraints(notes, text, span, findings);
    } else {
      const advice = suggest(rule, definitions.keys(), span, "Remove this line, or define the rule.");
      findings.push(
        finding(
          "unknown-annotation",
          span,
          `No rule is called \`${rule}\`, so these limits are ignored.`,
          advice,
        ),
      );
    }
  }
  const commentedOut = new Set(comments.flatMap((comment) => comment.commentedOutRules));
  // These are the comments that must reach the spec. A rule's own prose is among them only if the rule is a
  // request, since a rule that is only spread has no place for it.
  const requests = new Set(endpoints.map(({ rule }) => rule));
  const remarks = new Set(
    [...definitions.values()].flatMap(({ name, notes, traits, fieldRemarks = [] }) => [
      ...(traits.componentName ? [traits.componentName.span] : []),
      ...(requests.has(name) ? remarksIn : publishedAnnotations)(notes),
      ...fieldRemarks,
    ]),
  );
  return { definitions, fieldNotes, endpoints, defaults, blocks, commentedOut, remarks, selection };
}
