// Makes the table of a rule's fields or options as they are sent, with spreads and generics written out.
import { declarationsByName, fieldsOf, requiredNames } from "../../dictionary/fields.js";
import { tagsOf } from "../../dictionary/meaning/tags.js";
import { isNull, type Types } from "../../dictionary/meaning/types.js";
import { mediaTypeOf } from "../../dictionary/media-types.js";
import type { ChoiceType, Member, Message, RecordType, Type } from "../../dictionary/model.js";
import type { Span } from "../../findings/source.js";
import { markup, separated, type Content, type Html } from "../html.js";
import { fromMarkdown } from "../markdown.js";
import { allowedBy, DEPRECATED_MARK, sentencesOf, typePhrase } from "./details.js";
import { PageMarks } from "./marks.js";
import { valueCode } from "./words.js";

interface Row {
  readonly name: Content;
  readonly type: Type;
  readonly need?: "required" | "optional" | "see rules" | "one of these";
  /** The span of the row's field or branch. */
  readonly span?: Span;
  /** How many rows this one is nested in. */
  readonly depth: number;
}

/** The fields of the inline choices that are not optional. */
function chosenNames(members: readonly Member[]): Set<string> {
  return new Set(fieldsOf(members.filter(({ kind }) => kind === "inline-choice")).map(({ name }) => name));
}

/** The `x` of a choice `x | null`, or undefined for any other type. */
function withoutNull(types: Types, type: Type): Type | undefined {
  const [only, other] =
    type.kind === "choice" ? type.branches.filter((one) => !isNull(types.resolve(one))) : [];
  return other ? undefined : only;
}

function withInner(types: Types, row: Row): Row[] {
  return [row, ...rowsWithin(types, row.type, row.depth + 1)];
}

function recordRows(types: Types, { members, rest }: RecordType, depth: number, place?: string): Row[] {
  const required = new Set(requiredNames(members));
  const chosen = chosenNames(members);
  const rows = [...declarationsByName(members).values()].flat().map(({ name, value, span }): Row => ({
    span,
    name: [place && markup`<small>${place}</small> `, markup`<code>${name}</code>`],
    type: value,
    need: required.has(name) ? "required" : chosen.has(name) ? "see rules" : "optional",
    depth,
  }));
  if (rest)
    rows.push({
      name: members.length > 0 ? "any other name" : "any name",
      type: rest,
      need: "optional",
      depth,
    });
  return rows.flatMap((row) => withInner(types, row));
}

function optionRows(types: Types, { branches, discriminator }: ChoiceType, depth: number): Row[] {
  return branches.flatMap((type, at) => {
    const field = discriminator?.value;
    const tags =
      field === undefined ? [] : types.leavesOf(type).flatMap((leaf) => tagsOf(types, leaf, field));
    const name =
      tags.length > 0
        ? markup`<code>${field}</code> is ${separated(tags.map(valueCode), " or ")}`
        : `Option ${at + 1}`;
    return withInner(types, { name, type, span: type.span, depth });
  });
}

function rowsWithin(types: Types, type: Type, depth: number): Row[] {
  if (type.kind === "record") return recordRows(types, type, depth);
  if (type.kind === "list") return rowsWithin(types, type.item, depth);
  if (type.kind !== "choice") return [];
  const only = depth > 0 && withoutNull(types, type);
  if (only) return rowsWithin(types, only, depth);
  const saysNoMore = type.branches.every(
    ({ kind, notes }) => !notes && (kind === "scalar" || kind === "reference"),
  );
  return depth > 0 && saysNoMore ? [] : optionRows(types, type, depth);
}

/** The first paragraph of what the named rule says, for a field that has no description of its own. */
function descriptionFor(types: Types, type: Type): string | undefined {
  const borrowed = type.kind === "reference" ? types.typeOf(type.rule).notes?.description : undefined;
  return type.notes?.description?.value ?? borrowed?.value.split("\n\n")[0];
}

function rowElement(types: Types, { name, type, need, span, depth }: Row, marks: PageMarks): Html {
  const only = withoutNull(types, type);
  const said = only ? [type, only] : [type];
  const isDeprecated = said.some(
    (one) => one.notes?.deprecated ?? (one.kind === "reference" && types.typeOf(one.rule).notes?.deprecated),
  );
  const title = type.notes?.title?.value;
  const sentAs = (
    type.notes?.contentType ??
    (type.kind === "reference" ? types.typeOf(type.rule).notes?.contentType : undefined)
  )?.value;
  const details = [
    title && markup`<p><b>${title}</b></p>`,
    fromMarkdown(descriptionFor(types, type) ?? (only && descriptionFor(types, only))),
    sentAs &&
      markup`<p>Sent as ${separated(
        sentAs.split(", ").map((one) => markup`<code>${one}</code>`),
        " or ",
      )}.</p>`,
    said.map((one) => [allowedBy(types, one), sentencesOf(one)]),
  ];
  return markup`<tr${depth > 0 && markup` class="inner" style="--depth:${depth}"`}>
    <th scope="row">${name}${need && markup` <small${need === "required" && markup` class="required"`}>${need}</small>`}${isDeprecated && DEPRECATED_MARK}${marks.at(span)}</th>
    <td>${typePhrase(types, type)}</td>
    <td>${details}</td></tr>`;
}

function tableOf(types: Types, marks: PageMarks, heading: string, rows: readonly Row[]): Html | undefined {
  if (rows.length === 0) return undefined;
  return markup`<table class="fields"><thead><tr><th>${heading}</th><th>Type</th><th>Details</th></tr></thead>
    <tbody>${rows.map((row) => rowElement(types, row, marks))}</tbody></table>`;
}

export function typeTable(types: Types, type: Type, marks: PageMarks): Html | undefined {
  const headings: Partial<Record<Type["kind"], string>> = { choice: "One of", list: "Each item" };
  return tableOf(types, marks, headings[type.kind] ?? "Field", rowsWithin(types, type, 0));
}

export function messageTable(
  types: Types,
  { parameters, fields, bodies, requiresBody }: Message,
  marks: PageMarks,
): Html | undefined {
  const need = !requiresBody ? "optional" : bodies.length > 1 ? "one of these" : "required";
  return tableOf(types, marks, "Part", [
    ...[...parameters].flatMap(([place, record]) => recordRows(types, record, 0, place)),
    ...(fields ? recordRows(types, fields, 0) : []),
    ...bodies.flatMap((body) => {
      const name = markup`<small>body</small> <code>${mediaTypeOf(types, body)}</code>`;
      return withInner(types, { name, type: body.type, span: body.span, need, depth: 0 });
    }),
  ]);
}
