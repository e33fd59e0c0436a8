// Shows audiences and versions on the project's own page. An edition's page has none to show.
import type { Definition } from "../../dictionary/comments/attach.js";
import type { MarkedPart } from "../../dictionary/editions/select.js";
import type { Marks } from "../../dictionary/model.js";
import { childrenOf } from "../../dictionary/syntax/tree.js";
import { textOf, type Span } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";
import { Html, markup } from "../html.js";

const LONGEST_TEXT = 80;

function badges({ audience, added, removed }: Marks): Html {
  const words = [
    ...(audience?.value ?? []),
    added && `added in ${added.value}`,
    removed && `removed in ${removed.value}`,
  ];
  return markup`${words.map((word) => word && markup` <span class="edition">${word}</span>`)}`;
}

/** The part as it is written, on one line and without its comments. */
function writtenText({ span }: MarkedPart): Html {
  const text = textOf(span)
    .replace(/\(\*.*?\*\)/gs, "")
    .replace(/\s+/g, " ");
  return markup`<code>${text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text}</code>`;
}

function listOf(parts: readonly MarkedPart[]): Html | undefined {
  if (parts.length === 0) return undefined;
  return markup`<ul class="marked">${parts.map((part) => markup`<li>${writtenText(part)}${badges(part.marks)}</li>`)}</ul>`;
}

export class PageMarks {
  readonly #bySpan = new Map<Span, Marks>();
  readonly #members: Map<string | undefined, MarkedPart[]>;

  constructor(private readonly parts: readonly MarkedPart[] = []) {
    this.#members = groupBy(
      parts.filter(({ kind }) => kind === "member"),
      ({ rule }) => rule,
    );
    for (const { span, node, marks } of parts) {
      // The nodes inside the annotated brackets get the badges too, since a table row has such an inner span.
      const pending = node ? [node] : [];
      this.#bySpan.set(span, marks);
      for (const inner of pending) {
        this.#bySpan.set(inner.span, marks);
        if (inner.kind !== "label" && inner.kind !== "list" && !("name" in inner))
          pending.push(...childrenOf(inner));
      }
    }
  }

  /** The badges for the audiences and versions of the field, branch, rule or endpoint that has this span. */
  at(span: Span | undefined): Html | undefined {
    const marks = span && this.#bySpan.get(span);
    return marks && badges(marks);
  }

  /** A rule's members and branches with edition annotations, also those that only older versions have. */
  membersOf({ name, span }: Definition): Html | undefined {
    const isWithin = (part: MarkedPart): boolean =>
      part.span.source === span.source && part.span.start >= span.start && part.span.end <= span.end;
    return listOf(this.#members.get(name)?.filter(isWithin) ?? []);
  }

  /** The endpoints and rules that only older versions have. */
  get removed(): Html | undefined {
    return listOf(this.parts.filter(({ kind, isPresent }) => kind !== "member" && !isPresent));
  }
}
