import { finding, type Finding } from "../../findings/finding.js";
import { textOf, type Span } from "../../findings/source.js";
import { MAX_NESTING } from "../../json/limits.js";
import { badAnnotation } from "../annotations/refuse.js";
import { Examples } from "../examples/examples.js";
import type { Choices, BranchOverlap } from "../meaning/choices.js";
import { describes } from "../meaning/describes.js";
import { Types, type Leaf } from "../meaning/types.js";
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

/** Whether the branch `other` accepts every value of an enum or scalar branch. */
function covers(types: Types, other: Type, { base }: Leaf): boolean {
  if (base.kind === "enum") return base.values.every(({ value }) => describes(types, other, value));
  if (base.kind !== "scalar") return false;
  const wider = [base.type, "any", base.type === "integer" && "number"];
  return types
    .leavesOf(other)
    .some(
      (leaf) => leaf.limits.length === 0 && leaf.base.kind === "scalar" && wider.includes(leaf.base.type),
    );
}

/** Reports each branch of a `one_of` whose values another branch accepts too, so that none can be sent. */
export function unsendableBranches(type: Type, types: Types, examples: Examples): Finding[] {
  if (type.kind !== "choice" || type.keyword !== "oneOf") return [];
  return type.branches.flatMap((branch) => {
    const others = type.branches.filter((other) => other !== branch);
    const rivalOf = (leaf: Leaf): Type | undefined => {
      if (leaf.base.kind !== "record") return others.find((other) => covers(types, other, leaf));
      let first: Type | undefined;
      for (const value of examples.triesOf(leaf, type)) {
        const rival = others.find((other) => describes(types, other, value));
        if (!rival) return undefined;
        first ??= rival;
      }
      return first;
    };
    const rivals = types.leavesOf(branch).map(rivalOf);
    if (rivals.includes(undefined)) return [];
    const message = `${quote(rivals[0])} accepts the values of ${quote(branch)} too, so \`one_of\` refuses them.`;
    const remedy = "Give each branch a required field or a literal of its own, or write `any_of`.";
    return finding("ambiguous-choice", branch.span, message, { remedy });
  });
}

/** Reports a type's own choices whose branches overlap. The types within it are checked separately. */
export function checkAmbiguity(type: Type, choices: Choices): Finding[] {
  if (type.kind === "record") return inlineAmbiguities(type.members, choices);
  if (type.kind !== "choice") return [];
  if (type.keyword && choices.closesLoop(type))
    return [
      badAnnotation(
        type.span,
        "This choice is a branch of itself, so no validator could decide it.",
        "Remove that branch, or the role.",
      ),
    ];
  return choices.depthOf(type) === MAX_NESTING + 1
    ? [tooDeepToCompare(type)]
    : ambiguity(type, choices.planOf(type));
}
