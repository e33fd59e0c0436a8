import { finding } from "../../../findings/finding.js";
import type { Span } from "../../../findings/source.js";
import { capitalised } from "../../../findings/wording.js";
import { memo } from "../../../json/collections.js";
import { uniqueNamer } from "../../../json/names.js";
import type { DraftEndpoint } from "../../annotations/endpoint.js";
import { BUILT_IN_GENERICS, BUILT_INS } from "../../built-ins.js";
import type { Definition } from "../../comments/attach.js";
import type { Notes } from "../../model.js";
import { NAME_PATTERN } from "../../syntax/tokens.js";
import {
  mapChildren,
  ungroup,
  walk,
  type Application,
  type Expression,
  type Spread,
} from "../../syntax/tree.js";
import { filledPattern } from "../component-names.js";
import type { Lowering } from "../context.js";
import { joinNotes } from "../values.js";
import { isGeneric, namesIn, signatureOf, unusableGenerics, type Generic } from "./signatures.js";
import { argumentsFault, type Use } from "./uses.js";

/** An argument of a generic: the rule or type that it stands for, and where it was given. */
interface Argument {
  readonly rule: string;
  readonly span: Span;
}

/** Where a use of a generic stands: the rule whose body is being rewritten, and that rule's arguments. */
interface Site {
  readonly owner: Pick<Definition, "name" | "traits" | "writtenIn">;
  readonly bindings: ReadonlyMap<string, Argument>;
  /** If the owner is itself a use of a generic, that use's key, so that recursion leads back to the owner. */
  readonly ownKey?: string;
}

const NO_BINDINGS = new Map<string, Argument>();
const LONGEST_NAME = 80;
const IS_NAME = new RegExp(`^${NAME_PATTERN}$`, "u");
/** How many fields a new rule counts as towards the limit on copies: it takes about as much memory. */
const WEIGHT_OF_RULE = 10;

function keyOf(name: string, given: readonly Argument[]): string {
  return [name, ...given.map(({ rule }) => rule)].join(" ");
}

function bind({ parameters }: Generic, given: readonly Argument[]): Map<string, Argument> {
  return new Map(parameters.map(({ name }, index) => [name, given[index] as Argument]));
}

/** Copies a generic's annotations for one use, which needs its own since a default is read as its type. */
function copyNotes(notes: Notes): Notes {
  return { ...notes, limits: notes.limits && { ...notes.limits } };
}

/**
 * Replaces each use of a generic by the name of a plain rule, which it adds. An argument that is no name gets
 * a rule too, so a parameter always stands for a name. Only the built-in generics keep their `< >`.
 *   page<item> = { item } ;  a = x + page<user> ;
 *   becomes  pageOfUser = { user } ;  a = x + page: pageOfUser ;
 */
class Expander {
  /** The rules as they will be: without the generics, and with what their uses add. */
  readonly rules = new Map<string, Definition>();
  private readonly written: ReadonlyMap<string, Definition>;
  private readonly freshName: (wanted: string) => string;
  private readonly instances = new Map<string, string>();
  private readonly argumentRules = new Map<Expression, Map<string, string>>();
  /** Bodies still to be rewritten. They are queued since generics may use each other in very long chains. */
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly lowering: Lowering,
    private readonly unusable: ReadonlySet<Definition>,
  ) {
    this.written = lowering.declarations.definitions;
    this.freshName = uniqueNamer([...this.written.keys(), ...BUILT_INS.keys()]);
  }

  expandRule(definition: Definition): void {
    const { name, body } = definition;
    const site = { owner: definition, bindings: NO_BINDINGS };
    const use = body && ungroup(body);
    this.rules.set(name, definition);
    if (use?.kind === "application" && this.fits(use, site))
      this.rules.set(name, this.becomeUse(definition, use, site));
    else if (body) this.rules.set(name, { ...definition, body: this.rewrite(body, site) });
  }

  expandEndpoint(endpoint: DraftEndpoint): void {
    const { rule, responses, uses, span } = endpoint;
    const site = { owner: { name: rule ?? "response", traits: {} }, bindings: NO_BINDINGS };
    const ruleOf = (name: string, at: Span): string =>
      this.argumentOf(uses.get(name) ?? { kind: "name", name, span: at }, "", site).rule;
    const own = endpoint.request ? undefined : this.written.get(rule ?? "");
    if (isGeneric(own)) {
      const message = `\`${signatureOf(own)}\` is generic, so it cannot be this endpoint's request as it is.`;
      const remedy = `Give it its arguments: \`@request ${own.name}<...>\`.`;
      this.lowering.findings.push(finding("bad-generic", span, message, { remedy }));
      endpoint.rule = undefined;
    } else if (rule !== undefined) {
      endpoint.rule = ruleOf(rule, endpoint.request?.span ?? span);
    }
    responses.forEach((response, index) => {
      if (response.rule !== undefined)
        responses[index] = { ...response, rule: ruleOf(response.rule, response.span) };
    });
  }

  finish(): void {
    for (const rewriteBody of this.pending) if (!this.lowering.isPastLimit) rewriteBody();
  }

  /**
   * Gives a rule such as `userPage = page<user>` the generic's body itself, so that it is no alias of a
   * second rule.
   */
  private becomeUse(definition: Definition, use: Application, site: Site): Definition {
    const generic = this.written.get(use.name);
    if (!isGeneric(generic)) return { ...definition, body: this.builtIn(use, site) };
    const given = this.argumentsOf(use, site);
    const { limits, hint, deprecated } = definition.notes;
    const addsNothing =
      !(limits ?? hint ?? deprecated) &&
      Object.keys(definition.traits).every((key) => key === "componentName");
    const notes = joinNotes(copyNotes(generic.notes), definition.notes);
    const owner = {
      ...definition,
      notes,
      traits: { ...generic.traits, componentName: undefined, ...definition.traits },
    };
    // The rule has a name of its own, so the generic's `@name` is not reported as unpublished.
    if (generic.traits.componentName)
      this.lowering.declarations.remarks.delete(generic.traits.componentName.span);
    const ownKey = addsNothing ? keyOf(use.name, given) : undefined;
    return { ...owner, body: this.bodyOf(generic, use, { owner, bindings: bind(generic, given), ownKey }) };
  }

  private bodyOf(generic: Generic, { span }: Use, site: Site): Expression | undefined {
    if (!generic.body || this.unusable.has(generic)) return undefined;
    this.lowering.inlined.add(generic.name);
    let size = 0;
    walk(generic.body, () => size++);
    return this.lowering.mayCopy(size, span) ? this.rewrite(generic.body, site) : undefined;
  }

  private rewrite(node: Expression, site: Site): Expression {
    const { fieldNotes } = this.lowering.declarations;
    const copy =
      "name" in node ? this.rewriteUse(node, site) : mapChildren(node, (child) => this.rewrite(child, site));
    const notes = fieldNotes.get(node);
    if (notes) fieldNotes.set(copy, copyNotes(notes));
    return copy;
  }

  private rewriteUse(use: Use, site: Site): Expression {
    const hasArguments = use.kind !== "name" && use.arguments.length > 0;
    const fits = this.fits(use, site);
    if (fits && hasArguments && use.name === "map" && !isGeneric(this.written.get("map")))
      return this.builtIn(use, site);
    const bound = site.bindings.get(use.name);
    if (fits && !bound && !hasArguments) return { ...use };
    const { span } = use;
    const name = !fits
      ? this.addRule(use.name, { span })
      : (bound?.rule ?? this.instanceOf(use as Application | Spread, site));
    const copy: Expression =
      use.kind === "spread" ? { ...use, name, arguments: [] } : { kind: "name", name, span };
    this.lowering.substitutions.set(copy, { written: use.name, span: bound?.span ?? span });
    return copy;
  }

  /** Whether a use of a generic can be expanded. If not, it is reported, unless its name is undefined. */
  private fits(use: Use, { bindings }: Site): boolean {
    const fault = argumentsFault(use, bindings.has(use.name), this.written);
    if (fault) this.lowering.findings.push(fault);
    if (fault || use.kind === "name" || use.arguments.length === 0) return !fault;
    return isGeneric(this.written.get(use.name)) || BUILT_IN_GENERICS.has(use.name);
  }

  private builtIn(use: Application | Spread, site: Site): Expression {
    if (use.name === "map") return mapChildren(use, (value) => this.rewrite(value, site));
    const names = this.argumentsOf(use, site).map(({ rule, span }): Expression => ({
      kind: "name",
      name: rule,
      span,
    }));
    return { kind: "application", name: use.name, arguments: names, span: use.span };
  }

  private instanceOf(use: Application | Spread, site: Site): string {
    const given = this.argumentsOf(use, site);
    const key = keyOf(use.name, given);
    if (key === site.ownKey) return site.owner.name;
    return memo(this.instances, key, () => {
      const wanted = `${use.name}Of${given.map(({ rule }) => capitalised(rule)).join("And")}`;
      const generic = this.written.get(use.name);
      if (!isGeneric(generic)) return this.addRule(wanted, use, () => this.builtIn(use, site));
      const rules = new Map(Array.from(bind(generic, given), ([parameter, { rule }]) => [parameter, rule]));
      const parts = { ...generic, parameters: undefined, notes: copyNotes(generic.notes), given: rules };
      // The new rule takes the generic's `@name`, so that findings and pages call it what the spec does.
      const named = filledPattern(
        generic.traits.componentName?.value ?? "",
        (parameter) => rules.get(parameter) ?? "",
      );
      return this.addRule(IS_NAME.test(named) ? named : wanted, parts, (owner) =>
        this.bodyOf(generic, use, { owner, bindings: bind(generic, given) }),
      );
    });
  }

  private argumentsOf(use: Application | Spread, site: Site): Argument[] {
    const parameters = this.written.get(use.name)?.parameters;
    return use.arguments.map((term, index) =>
      this.argumentOf(term, parameters?.[index]?.name ?? "record", site),
    );
  }

  private argumentOf(term: Expression, parameter: string, site: Site): Argument {
    const bare = ungroup(term);
    const named =
      bare.kind === "name" || bare.kind === "application" ? this.rewriteUse(bare, site) : undefined;
    if (named?.kind === "name") return { rule: named.name, span: this.lowering.chosenAt(named) };
    // The rule for an argument such as `{ item }` is reused wherever `item` stands for the same rule, or a
    // recursive generic would add rules for ever.
    const bound = [...namesIn(bare)].flatMap((name) => site.bindings.get(name) ?? []);
    const { name, traits, writtenIn = traits } = site.owner;
    const rule = memo(
      memo(this.argumentRules, bare, () => new Map()),
      keyOf("", bound),
      () =>
        this.addRule(name + capitalised(parameter), { span: bare.span, writtenIn }, () =>
          this.rewrite(bare, site),
        ),
    );
    return { rule, span: bare.span };
  }

  /**
   * Adds a rule under a free name, and returns the name. Without `makeBody`, the rule is only a stand-in for
   * a faulty use of a generic.
   */
  private addRule(
    wanted: string,
    parts: Partial<Definition> & { span: Span },
    makeBody?: (rule: Definition) => Expression | undefined,
  ): string {
    const name = this.freshName(wanted.slice(0, LONGEST_NAME));
    this.lowering.mayCopy(WEIGHT_OF_RULE, parts.span);
    const { span, nameSpan = span, notes = {}, traits = {}, writtenIn, given } = parts;
    const rule: Definition = { name, nameSpan, span, notes, traits, writtenIn, given, isDerived: true };
    this.rules.set(name, rule);
    if (makeBody) this.pending.push(() => this.rules.set(name, { ...rule, body: makeBody(rule) }));
    return name;
  }
}

function usesGenerics({ body, parameters }: Definition): boolean {
  let found = parameters !== undefined;
  if (body) walk(body, (node) => (found ||= "arguments" in node && node.arguments.length > 0));
  return found;
}

/**
 * Expands every use of a generic, leaving only plain rules in the definitions and only names in the
 * endpoints.
 */
export function expandGenerics(lowering: Lowering): void {
  const { definitions, defaults } = lowering.declarations;
  const endpoints = [...lowering.declarations.endpoints, ...defaults];
  const all = [...definitions.values()];
  if (!all.some(usesGenerics) && endpoints.every(({ uses }) => uses.size === 0)) return;
  const faults = unusableGenerics(new Map(all.filter(isGeneric).map((generic) => [generic.name, generic])));
  for (const fault of faults.values()) lowering.findings.push(fault);
  const expander = new Expander(lowering, new Set(faults.keys()));
  for (const definition of all) if (!isGeneric(definition)) expander.expandRule(definition);
  for (const endpoint of endpoints) expander.expandEndpoint(endpoint);
  expander.finish();
  definitions.clear();
  for (const [name, rule] of expander.rules) definitions.set(name, rule);
}
