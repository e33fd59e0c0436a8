// Names for the rules of branches that the spec writes in place. Client generators make classes of them.
import { groupBy } from "../../json/collections.js";
import { entriesAt, textAt, textsAt, type Json } from "../../json/json.js";
import { isPlainName, nameWithin } from "./draft.js";
import type { Terms } from "./terms.js";

/** What may tell a record from others, the best first: a field's one value, its two values, the field itself. */
function marksOf(terms: Terms, branch: Json): string[] {
  const fields = entriesAt(terms.formOf(branch), "properties");
  const values = fields.map(([, schema]) => textsAt(terms.formOf(schema), "enum"));
  return [
    ...[1, 2].flatMap((count) =>
      values.filter(({ length }) => length === count).map((few) => few.join(" or ")),
    ),
    ...fields.map(([name]) => `with ${name}`),
  ];
}

/** Each is named by its title, else by what no other branch has, else by its number. */
export function namesForBranches(terms: Terms, branches: readonly Json[], outer: string): string[] {
  const marks = branches.map((branch) => [...new Set(marksOf(terms, branch))]);
  const uses = groupBy(marks.flat(), (mark) => mark);
  return branches.map((branch, index) => {
    const form = terms.formOf(branch);
    const title = textAt(form, "title");
    if (title && isPlainName(title) && "properties" in form) return title;
    const own = marks[index]?.find((mark) => uses.get(mark)?.length === 1);
    return nameWithin(outer, title ?? own ?? `option ${index + 1}`);
  });
}
