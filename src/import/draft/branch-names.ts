// Names the inline branches of a `oneOf` or `anyOf`, for their rules. Client generators make classes of
// those.
import { groupBy } from "../../json/collections.js";
import { entriesAt, textAt, textsAt, type Json } from "../../json/json.js";
import { parentsOf, PlainForms } from "../schemas/plain-forms.js";

const ORDINALS = [
  "first",
  "second",
  "third",
  "fourth",
  "fifth",
  "sixth",
  "seventh",
  "eighth",
  "ninth",
  "tenth",
];

/** Words that may set a branch apart, best first: its title, a field's value, its type, a field's name. */
function marksOf(forms: PlainForms, branch: Json): string[] {
  const form = forms.of(branch);
  const fields = entriesAt(form, "properties");
  const values = fields.map(([, schema]) => textsAt(forms.of(schema), "enum"));
  const kind =
    "enum" in form
      ? "value"
      : textsAt(form, "type").join(" or ").replace("array", "list").replace("object", "fields");
  return [
    textAt(form, "title") ?? "",
    ...[1, 2].flatMap((count) =>
      values.filter(({ length }) => length === count).map((few) => few.join(" or ")),
    ),
    kind,
    ...parentsOf(form).map((name) => name ?? ""),
    ...textsAt(form, "required").map((name) => `with ${name}`),
    ...fields.map(([name]) => `with ${name}`),
  ].filter((mark) => /\w/.test(mark) && mark.length < 50);
}

/** A name for each branch: a word that fits no other branch, else its position, such as "second form". */
export function wordsForBranches(forms: PlainForms, branches: readonly Json[]): string[] {
  const marks = branches.map((branch) => [...new Set(marksOf(forms, branch))]);
  const uses = groupBy(marks.flat(), (mark) => mark);
  return marks.map(
    (own, at) => own.find((mark) => uses.get(mark)?.length === 1) ?? `${ORDINALS[at] ?? at + 1} form`,
  );
}
