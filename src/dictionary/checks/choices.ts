import { finding, type Finding } from "../../findings/finding.js";
import { textOf, type Span } from "../../findings/source.js";
import { MAX_NESTING } from "../../json/limits.js";
import type { Choices, BranchOverlap } from "../meaning/choices.js";
import type { ChoiceType, Member, Type } from "../model.js";

const LONGEST_QUOTE = 60;

function quote(branch: { span: Span } | undefined): string {
  const text = branch
    ? textOf(branch.span)
        .replace(/\(\*.*?\*\)/gs, "")
        .replace(/\s+/g, " ")
    : "";
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}\``;
}

function ambiguity(
  choice: { span: Span; branches: readonly { span: Span }[] },
  { ambiguous }: BranchOverlap,
): Finding[] {
  if (!ambiguous) return [];
  const [first, second] = ambiguous.map((index) => quote(choice.branches[index]));
  const message = `Some value is both ${first} and ${second}. It is accepted, but a reader cannot tell which was meant.`;
  return [finding("ambiguous-choice", choice.span, message)];
}

function inlineAmbiguities(members: readonly Member[], choices: Choices): Finding[] {
  return members.flatMap((member) => {
    if (member.kind === "field") return [];
    if (member.kind === "optional") return inlineAmbiguities(member.members, choices);
    const within = member.branches.flatMap((branch) => inlineAmbiguities(branch.members, choices));
    return [...ambiguity(member, choices.overlapOf(member)), ...within];
  });
}

function tooDeepToCompare({ span }: ChoiceType): Finding {
  const message = `Over ${MAX_NESTING} choices stand directly inside each other here, so their branches are not compared: this choice, and each around it, accepts what any branch does.`;
  return finding("ambiguous-choice", span, message, { remedy: "List the branches in one choice." });
}

/** Reports the choices of one type, not of those within it. */
export function checkAmbiguity(type: Type, choices: Choices): Finding[] {
  if (type.kind === "record") return inlineAmbiguities(type.members, choices);
  if (type.kind !== "choice") return [];
  return choices.depthOf(type) === MAX_NESTING + 1
    ? [tooDeepToCompare(type)]
    : ambiguity(type, choices.planOf(type));
}
