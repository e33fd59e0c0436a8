// Finds brackets that were probably meant as in JSON, TypeScript or DeMarco's notation.
import type { Finding } from "../../../findings/finding.js";
import { rebracketing } from "../../../findings/fix.js";
import { wordsOf } from "../../../json/names.js";
import { isReserved } from "../../built-ins.js";
import { plural } from "../../spelling.js";
import { childrenOf, ungroup, walk, type Expression, type List, type Optional } from "../../syntax/tree.js";
import { slip } from "./slip.js";

function hasCommas(node: Expression): boolean {
  const [first, second] = node.kind === "sequence" ? node.items : [];
  if (!first || !second) return false;
  return node.span.source.text
    .slice(first.span.end, second.span.start)
    .replace(/\(\*.*\*\)/s, "")
    .includes(",");
}

function soundsLikeList(name: string): boolean {
  const last = wordsOf(name).at(-1) ?? "";
  return plural(last) === last || /^(list|array)$/.test(last);
}

/**
 * Notes a `{ }` that was probably meant as a record or a map. `holder` is the rule or label that has it as
 * its value.
 */
function slipInList(list: List, holder: string): Finding | undefined {
  const inner = ungroup(list.inner);
  if (inner.kind === "label" && !inner.quoted && isReserved(inner.label)) {
    const message = `This is a list of records, each with one field called \`${inner.label}\`.`;
    return slip(list.span, message, "For an object with any keys, write `map<x>`.");
  }
  const [first = inner] = inner.kind === "sequence" ? inner.items : [];
  const isQuotedIdly = first.kind === "label" && first.quoted && /^\w+$/.test(first.label);
  if (list.min > 0 || list.max < Infinity || soundsLikeList(holder) || !(isQuotedIdly || hasCommas(inner)))
    return undefined;
  const remedy = `For one record, write \`( a + b )\` or no brackets at all. For a list, put \`+\` between the members, and name it in the plural.`;
  return slip(list.span, `\`{ }\` repeats what it holds, so \`${holder}\` is a list of records.`, remedy, [
    rebracketing(list.span, "(", ")", "Make it one record"),
  ]);
}

/** Notes a rule that is nothing but `[ ]`, where an enum, a choice or a list was probably meant. */
function slipInOptionalRule({ inner, span }: Optional, rule: string): Finding | undefined {
  const unbracketed = [rebracketing(span, "", "", "Remove the brackets")];
  if (childrenOf(inner).length > 1 && childrenOf(inner).every(({ kind }) => kind === "literal")) {
    const message = `\`[ ]\` holds optional members, so \`${rule}\` is a record, and these values are no part of it.`;
    return slip(
      span,
      message,
      'For one of these values, leave the brackets out: `"a" | "b"`.',
      inner.kind === "choice" ? unbracketed : [],
    );
  }
  if (inner.kind === "choice" && !inner.items.some(({ kind }) => kind === "placed")) {
    const message = `\`[ a | b ]\` is at most one of these fields, so \`${rule}\` may be \`{}\`. In DeMarco's notation it is exactly one.`;
    return slip(span, message, "For exactly one, leave the brackets out.", unbracketed);
  }
  if (inner.kind !== "name" || rule === inner.name || rule !== plural(inner.name)) return undefined;
  const message = `\`[ ]\` holds optional members, so \`${rule}\` is a record with the optional field \`${inner.name}\`.`;
  return slip(span, message, `For a list, write \`{ ${inner.name} }\`.`, [
    rebracketing(span, "{", "}", "Make it a list"),
  ]);
}

export function slipsInBrackets(rule: string, body: Expression): Finding[] {
  const whole = ungroup(body);
  const own =
    whole.kind === "list"
      ? slipInList(whole, rule)
      : whole.kind === "optional"
        ? slipInOptionalRule(whole, rule)
        : undefined;
  const slips = [own];
  // If a rule's own members are joined by commas, the checks below are skipped: its author is writing ISO
  // EBNF, and means the brackets and commas as they are read.
  const isIso = hasCommas(whole);
  walk(body, (node) => {
    if (node.kind === "label" && node.inner.kind === "list" && !isIso)
      slips.push(slipInList(node.inner, node.label));
    if (node.kind !== "optional" || isIso || !hasCommas(node.inner) || (own && node === whole)) return;
    const remedy =
      "For exactly one, write `( a | b )`; for each on its own, `[ a ] + [ b ]`. If all or none is meant, write `+` for the comma.";
    slips.push(
      slip(node.span, "A comma is a `+`, so these members come all together or not at all.", remedy),
    );
  });
  return slips.filter((found) => found !== undefined);
}
