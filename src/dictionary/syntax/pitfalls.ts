import { finding, type Finding } from "../../findings/finding.js";
import { rebracketing, replacing } from "../../findings/fix.js";
import { textOf } from "../../findings/source.js";
import { cover } from "./node-builder.js";
import { membersOfBranch, ungroup, walk, type Expression, type Label } from "./tree.js";

/** Finds a label that only seems to own the next branch too, as in `k: "a" | "b"` and `k: x | null`. */
function labelThatStopsShort(branch: Expression, next: Expression): Label | undefined {
  const members = membersOfBranch(branch);
  const last = members.at(-1);
  const label = last?.kind === "placed" ? last.inner : last;
  const [start] = membersOfBranch(next);
  if (label?.kind !== "label") return undefined;
  if (start?.kind === "name" && start.name === "null") return label;
  const bothTagged = members[0]?.kind === "literal" && next.kind === "sequence";
  return start?.kind === "literal" && label.inner.kind === "literal" && !bothTagged ? label : undefined;
}

function isValue(node: Expression | undefined): boolean {
  return node?.kind === "literal" || (node?.kind === "name" && node.name === "null");
}

function pitfallsAt(node: Expression, findings: Finding[]): void {
  if (node.kind === "label" && node.inner.kind === "optional") {
    const message = `\`${node.label}: [ ... ]\` is neither an optional field nor a list.`;
    const remedy = `Write \`[ ${node.label}: x ]\` for an optional field, or \`${node.label}: { x }\` for a list.`;
    const label = textOf({ ...node.span, end: node.inner.span.start });
    const fixes = [
      replacing(
        node.span,
        `[ ${label}${textOf(node.inner.span).slice(1).trimStart()}`,
        "Make it an optional field",
      ),
      rebracketing(node.inner.span, "{", "}", "Make it a list"),
    ];
    findings.push(finding("syntax", node.span, message, { remedy, fixes }));
  }
  if (node.kind === "choice") {
    node.items.forEach((branch, index) => {
      const next = node.items[index + 1];
      const label = next && labelThatStopsShort(branch, next);
      if (!label) return;
      const message = `The label \`${label.label}:\` takes one term, so the branch after \`|\` is not part of that field.`;
      const remedy = `Put the field's branches in parentheses: \`${label.label}: ( a | b )\`.`;
      // The fix puts into the field the lone values that follow, and the first member of a longer branch.
      const after = node.items.slice(index + 1);
      const other = after.findIndex((item) => !isValue(item));
      const last =
        other < 0
          ? after.at(-1)
          : isValue(membersOfBranch(after[other] ?? next)[0])
            ? membersOfBranch(after[other] ?? next)[0]
            : after[other - 1];
      const branches = cover(label.inner, last ?? next);
      const fixes = [
        replacing(branches, `( ${textOf(branches)} )`, "Put the field's branches in parentheses"),
      ];
      findings.push(finding("syntax", label.span, message, { remedy, fixes }));
    });
  }
  if (node.kind === "sequence") {
    for (const member of node.items) {
      if (member.kind !== "group" || ungroup(member).kind === "choice") continue;
      const message = "What stands in `( )` is required here, though it is optional in Yourdon's notation.";
      const fixes = [
        rebracketing(member.span, "[", "]", "Make it optional"),
        rebracketing(member.span, "", "", "Remove the parentheses"),
      ];
      findings.push(finding("redundant-group", member.span, message, { fixes }));
    }
  }
}

/** Reports forms that parse but rarely mean what they say. */
export function reportPitfalls(body: Expression, findings: Finding[]): void {
  walk(body, (node) => pitfallsAt(node, findings));
}
