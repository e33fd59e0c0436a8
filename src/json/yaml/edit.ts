// Edits to a user's YAML. The `yaml` package says where each node stands, and every other byte is kept.
import { isMap, isScalar, isSeq, parseDocument, stringify } from "yaml";

/**
 * Adds `item` to the list under a root key of a YAML text: in the place of `replaced` if that is listed, else
 * at the end. Undefined if the file has a form that this cannot edit.
 */
export function withListItem(text: string, key: string, item: string, replaced: string): string | undefined {
  const { contents, errors } = parseDocument(text);
  if (errors.length > 0 || !isMap(contents)) return undefined;
  const list: unknown = contents.get(key, true);
  const items = isSeq(list) ? list.items.filter(isScalar) : [];
  if (items.some(({ value }) => value === item || value === `./${item}`)) return text;
  const word = stringify(item).trim();
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const splice = (start: number, end: number, put: string): string =>
    text.slice(0, start) + put + text.slice(end);
  const [old, last] = [items.find(({ value }) => value === replaced)?.range, items.at(-1)?.range];
  let edited = `${text}${text.endsWith("\n") ? "" : newline}${key}: [${word}]${newline}`;
  if (old) edited = splice(old[0], old[1], word);
  else if (last && isSeq(list) && !list.flow) {
    const dash = text.slice(text.lastIndexOf("\n", last[0]) + 1, last[0]);
    const lineEnd = last[1] + text.slice(last[1]).search(/\r?\n|$/);
    edited = splice(lineEnd, lineEnd, newline + dash + word);
  } else if (last) edited = splice(last[1], last[1], `, ${word}`);
  else if ((isSeq(list) || (isScalar(list) && list.value === null)) && list.range) {
    const [start, end] = list.range;
    edited = splice(
      start,
      end,
      start === end
        ? `${text[start - 1] === ":" ? " " : ""}[${word}]${text[end] === "#" ? " " : ""}`
        : `[${word}]`,
    );
  }
  const result = parseDocument(edited);
  const listed: unknown = result.get(key);
  return result.errors.length === 0 && isSeq(listed) && listed.toJSON().includes(item) ? edited : undefined;
}
