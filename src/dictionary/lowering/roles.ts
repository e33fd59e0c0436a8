import type { Span } from "../../findings/source.js";
import { capitalised } from "../../findings/wording.js";
import { uniqueNamer, wordsOf } from "../../json/names.js";
import { badAnnotation } from "../annotations/refuse.js";
import { BUILT_INS, isReserved } from "../built-ins.js";
import type { Definition } from "../comments/attach.js";
import { inCase } from "../spelling.js";
import { branchesOf, ungroup, type Expression, type Literal } from "../syntax/tree.js";
import type { Lowering } from "./context.js";

/** Wraps one member in a record. */
export function asRecord(member: Expression): Expression {
  return { kind: "sequence", items: [member], span: member.span };
}

function isNullWord(branch: Expression): boolean {
  return branch.kind === "name" && branch.name === "null";
}

function membersOf(body: Expression): readonly Expression[] {
  const bare = ungroup(body);
  return bare.kind === "sequence" ? bare.items : [bare];
}

function leadingLiteral(body: Expression): Literal | undefined {
  const first = ungroup(membersOf(body)[0] ?? body);
  return first.kind === "literal" ? first : undefined;
}

/**
 * Rewrites the rules that `@structural` marks into the syntax that they stand for.
 *   single_field_wrapper:      a = b            becomes  a record with the one field `b`
 *   discriminated_oneof kind:  cat = "c" + age  becomes  cat = "kind": "c" + age  (for the branch `cat`)
 */
class RoleRewriter {
  private readonly definitions: Map<string, Definition>;
  private readonly freshName: (wanted: string) => string;

  constructor(private readonly lowering: Lowering) {
    this.definitions = lowering.declarations.definitions;
    this.freshName = uniqueNamer([...this.definitions.keys(), ...BUILT_INS.keys()]);
  }

  rewrite(definition: Definition): void {
    const { body, traits } = definition;
    const plain = traits.bare ?? traits.keyword?.span ?? traits.allOf;
    const count = [traits.roles, traits.bare, traits.keyword, traits.allOf].filter(Boolean).length;
    const role = traits.bare
      ? "bare_oneof"
      : traits.keyword
        ? `${traits.keyword.value.slice(0, 3)}_of`
        : "all_of";
    if (body && plain && count > 1)
      return this.refuse(definition, plain, `\`${role}\` goes with no other role.`);
    if (body && plain && (ungroup(body).kind === "choice") === Boolean(traits.allOf))
      return this.refuse(
        definition,
        plain,
        `\`${role}\` is for a rule that is a ${traits.allOf ? "record" : "choice"}.`,
      );
    if (body && traits.mapping && traits.roles)
      return this.refuse(
        definition,
        traits.mapping.span,
        "`@discriminator` goes with no role but `any_of`, `one_of` and `all_of`.",
      );
    if (!body || !traits.roles) return;
    const hasRuleName = (branch: Expression): boolean =>
      branch.kind === "label"
        ? hasRuleName(branch.inner)
        : branch.kind === "name" && !isReserved(this.lowering.writtenName(branch));
    const { single_field_wrapper: wrapper, discriminated_oneof: tagged } = traits.roles;
    const named = traits.roles.named_wrapper_oneof ?? traits.roles.transparent_oneof_grouping;
    const branches = branchesOf(body);
    const unnamed = branches.find((branch) => !hasRuleName(branch) && !isNullWord(branch));
    if (wrapper && (branches.length > 1 || !branches.every(hasRuleName))) {
      this.refuse(
        definition,
        wrapper,
        "`single_field_wrapper` is for a rule of the form `a = b`, with `b` a name.",
      );
    } else if ((named ?? tagged) && wrapper) {
      this.refuse(definition, wrapper, "`single_field_wrapper` is not for a choice.");
    } else if (named && tagged) {
      this.refuse(definition, tagged, "Branches are told apart by a tag or by their names, not by both.");
    } else if (named && unnamed) {
      this.refuse(
        definition,
        named,
        "This role sends each branch under its rule's name, and a branch has none.",
      );
    } else if (wrapper) {
      this.replace(definition, { body: asRecord(ungroup(body)), traits: { ...traits, roles: undefined } });
    } else if (tagged) {
      this.discriminate(definition, branches, tagged);
    }
  }

  private discriminate(choice: Definition, branches: readonly Expression[], span: Span): void {
    const written = choice.traits.discriminator?.value ?? "";
    const field = inCase(written, choice.traits.fieldCase?.value ?? this.lowering.options.fieldCase);
    const items = branches.map((branch) => {
      if (isNullWord(branch)) return branch;
      const own = branch.kind === "name" ? this.endOfAliases(branch.name) : undefined;
      // A discriminator maps each tag to a schema by name, so a branch without a record rule is given one.
      const needsRule = own?.body ? ungroup(own.body).kind === "literal" : branch.kind !== "name";
      const rule = needsRule ? this.addRule(choice, own?.body ?? branch) : own;
      if (rule) this.addTag(rule, choice, field);
      if (own && needsRule) this.lowering.inlined.add(own.name);
      return needsRule && rule ? { kind: "name" as const, name: rule.name, span: branch.span } : branch;
    });
    this.lowering.inlined.add(written);
    const traits = { ...choice.traits, discriminator: { value: field, span } };
    this.replace(choice, { body: { kind: "choice", items, span: choice.body?.span ?? span }, traits });
  }

  private addRule(choice: Definition, body: Expression): Definition {
    const [first] = membersOf(body);
    const tag = leadingLiteral(first?.kind === "label" ? first.inner : body);
    const words = wordsOf(String(tag?.value ?? "branch"));
    const name = this.freshName(choice.name + words.map(capitalised).join(""));
    const traits = { closed: choice.traits.closed, fieldCase: choice.traits.fieldCase };
    const rule = { name, nameSpan: body.span, span: body.span, body, notes: {}, traits };
    this.definitions.set(name, rule);
    return rule;
  }

  /** Turns a branch's leading literal into its tag field. A later check reports a branch without one. */
  private addTag(rule: Definition, choice: Definition, field: string): void {
    const traits = { ...rule.traits, closed: rule.traits.closed ?? choice.traits.closed };
    const literal = rule.body && leadingLiteral(rule.body);
    if (!rule.body || !literal) return this.replace(rule, { traits });
    const { fieldNotes } = this.lowering.declarations;
    const tag: Expression = {
      kind: "label",
      label: field,
      quoted: true,
      inner: { ...literal },
      span: literal.span,
    };
    const ofField = this.definitions.get(choice.traits.discriminator?.value ?? "")?.notes.description;
    fieldNotes.set(tag, { description: ofField, ...fieldNotes.get(literal) });
    const body: Expression = {
      kind: "sequence",
      items: [tag, ...membersOf(rule.body).slice(1)],
      span: rule.body.span,
    };
    const notes = { description: fieldNotes.get(rule.body)?.description, ...rule.notes };
    this.replace(rule, { body, traits, notes });
  }

  private endOfAliases(name: string): Definition | undefined {
    const seen = new Set<Definition>();
    let rule = this.definitions.get(name);
    while (rule?.body && !rule.traits.roles && !seen.has(rule)) {
      seen.add(rule);
      const body = ungroup(rule.body);
      if (body.kind !== "name") break;
      rule = this.definitions.get(body.name);
    }
    return rule;
  }

  private replace(definition: Definition, changes: Partial<Definition>): void {
    this.definitions.set(definition.name, { ...definition, ...changes });
  }

  private refuse(definition: Definition, span: Span, message: string): void {
    this.lowering.findings.push(badAnnotation(span, message, "Change the rule, or remove the role."));
    this.replace(definition, {
      traits: {
        ...definition.traits,
        roles: undefined,
        bare: undefined,
        keyword: undefined,
        allOf: undefined,
        mapping: undefined,
        discriminator: undefined,
      },
    });
  }
}

export function applyRoles(lowering: Lowering): void {
  const { definitions } = lowering.declarations;
  const marked = [...definitions.values()].filter(
    ({ name, traits }) =>
      (traits.roles ?? traits.bare ?? traits.keyword ?? traits.allOf) && !lowering.messages.has(name),
  );
  if (marked.length === 0) return;
  const rewriter = new RoleRewriter(lowering);
  for (const { name } of marked) rewriter.rewrite(definitions.get(name) as Definition);
}
