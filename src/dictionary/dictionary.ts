import type { Finding, Staged } from "../findings/finding.js";
import { textOf, type Source, type Span } from "../findings/source.js";
import { groupBy, memo } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import { checkAmbiguity, unsendableBranches } from "./checks/choices.js";
import { placeConditions } from "./checks/conditions.js";
import { checkDiscriminator } from "./checks/discriminators.js";
import { endlessRules } from "./checks/endless.js";
import { checkEndpoints } from "./checks/endpoints.js";
import { checkLimits, withSlowPatterns } from "./checks/limits.js";
import { checkMessages } from "./checks/messages.js";
import { clashingNames } from "./checks/names.js";
import { slipsInBrackets } from "./checks/slips/brackets.js";
import { slipsInCallbacks } from "./checks/slips/callbacks.js";
import { slipsInEndpoint } from "./checks/slips/endpoints.js";
import { misspeltFields } from "./checks/slips/examples.js";
import { slipsInLimits } from "./checks/slips/limits.js";
import { undefinedNames } from "./checks/undefined-names.js";
import { idleRules, unusedRules } from "./checks/unused.js";
import type { Definition } from "./comments/attach.js";
import { remarksIn } from "./comments/remarks.js";
import { assessDamage } from "./damage.js";
import { collectDeclarations } from "./declarations.js";
import { cleanExamples, ExampleCleaner } from "./editions/examples.js";
import { lossesOf } from "./editions/losses.js";
import { withVersionAdvice, type EditionScope } from "./editions/scope.js";
import { withoutIdleOmissions, type Selection } from "./editions/select.js";
import { errorResponses, type ErrorResponse } from "./examples/errors.js";
import { Examples } from "./examples/examples.js";
import { prepareHints } from "./examples/hints.js";
import { fieldsOf, typesInMessage, walkTypes } from "./fields.js";
import { Lowering, type Forms, type LoweringOptions } from "./lowering/context.js";
import { liftDirectionFlags } from "./lowering/direction-flags.js";
import { expandGenerics } from "./lowering/generics/expand.js";
import { onceInGenerics, spansInGenerics } from "./lowering/generics/findings.js";
import { dropUnusedInstances, lowerRules } from "./lowering/rules.js";
import { settleCopies } from "./lowering/settle.js";
import { anything } from "./lowering/values.js";
import { completeMappings } from "./mappings.js";
import { Choices } from "./meaning/choices.js";
import { measureHeights } from "./meaning/heights.js";
import { Types } from "./meaning/types.js";
import type { Endpoint, Language, Message, Style, Type } from "./model.js";
import { parseFile } from "./syntax/parse.js";
import type { FileSyntax } from "./syntax/tree.js";

export interface DictionaryOptions extends LoweringOptions {
  readonly describeFrom?: "comments" | "annotations";
  /** Values for the `{token}`s in `@error_examples`. */
  readonly tokens?: JsonObject;
  /** Set if the config has lowered the severity of `undefined-rule`: such a name is then a string. */
  readonly undefinedIsString?: boolean;
  /**
   * For an editor: returns a model in spite of errors, with stand-ins for the faulty rules. It must not be
   * published.
   */
  readonly keepsGoing?: boolean;
  /** Whether `x | null` is `readOnly` or `writeOnly` if `x` is. */
  readonly flagsThroughNull?: boolean;
  /** The version and audiences to build. Given where the config has `editions` or `versions`. */
  readonly scope?: EditionScope;
}

/** A checked dictionary. */
export interface Dictionary {
  readonly language: Language;
  /** The rules as they are written, the generics among them. */
  readonly written: readonly Definition[];
  /** The rules after generics and `@structural` are expanded, with the rules that the expansion adds. */
  readonly expanded: ReadonlyMap<string, Definition>;
  readonly types: Types;
  /** Every type in the rules and messages, the inner ones too. */
  readonly allTypes: ReadonlySet<Type>;
  readonly choices: Choices;
  readonly examples: Examples;
  readonly messages: ReadonlyMap<string, Message>;
  readonly endpoints: readonly Endpoint[];
  readonly errorResponses: readonly ErrorResponse[];
  /** Rules whose content was copied into other rules, so that nothing may refer to them any more. */
  readonly inlined: ReadonlySet<string>;
  /** The `@style`s that may reach no parameter: all but those on members with a place such as `query`. */
  readonly looseStyles: readonly Style[];
  /** Drops repeats of a finding inside a generic, where each use meets the same fault. */
  readonly oncePerGeneric: (findings: readonly Finding[]) => Finding[];
  /** The messages and the generics, which have no schema of their own. */
  readonly schemaless: ReadonlySet<string>;
  readonly reserved: readonly string[];
  /** The lines of the prose and the annotations that ought to show in the spec. */
  readonly remarks: ReadonlySet<Span>;
  readonly forms: Forms;
  /** What the edition leaves out. Set only if the options have a `scope`. */
  readonly selection?: Selection;
  /** Only with `keepsGoing`, after an error: whether a place is in a faulty rule, or in one that uses it. */
  readonly isDamaged?: (span: Span) => boolean;
}

/**
 * The syntax tree of each source. Editions share the trees, which saves time and lets spans identify their
 * parts.
 */
const TREES = new WeakMap<Source, Staged<FileSyntax>>();

function parsedOnce(source: Source, keepsGoing?: boolean): Staged<FileSyntax> {
  const parsed = memo(TREES, source, () => parseFile(source));
  return parsed.value.cutShort && keepsGoing ? parseFile(source, true) : parsed;
}

/** Parses a dictionary's files, turns their rules into types, and checks the result. */
export async function readDictionary(
  sources: readonly Source[],
  options: DictionaryOptions,
): Promise<Staged<Dictionary | undefined>> {
  const { scope } = options;
  const parsed = sources.map((source) => (scope ? parsedOnce : parseFile)(source, options.keepsGoing));
  const findings: Finding[] = parsed.flatMap((file) => file.findings);
  const report = (more: readonly Finding[]): void => more.forEach((found) => findings.push(found));
  const files = parsed.map(({ value }) => value);
  if (files.some(({ cutShort }) => cutShort)) return { value: undefined, findings };

  const { language = 1, describeFrom } = options;
  const declarations = collectDeclarations(
    files,
    { language, publishProse: describeFrom !== "annotations", scope },
    findings,
  );
  report(undefinedNames(declarations));
  const { selection } = declarations;
  const lowering = new Lowering(declarations, { ...options, wholeForms: scope?.whole?.forms }, findings);
  const written = [...declarations.definitions.values()];
  for (const { name, body } of written) if (body) report(slipsInBrackets(name, body));
  expandGenerics(lowering);
  if (lowering.isPastLimit) return { value: undefined, findings };
  const endpoints = checkEndpoints(declarations, findings);
  const { rules, messages } = lowerRules(lowering);
  let heights = measureHeights(rules);
  report(endlessRules(rules, heights));
  for (const rule of rules.values()) {
    if (!heights.has(rule.name)) rules.set(rule.name, { ...rule, type: anything(rule.span) });
  }
  if (settleCopies(rules, lowering)) heights = measureHeights(rules);
  dropUnusedInstances(rules, messages, lowering);

  const errors = (): Finding[] =>
    findings.filter(
      ({ code, severity }) =>
        severity === "error" && (code !== "undefined-rule" || !options.undefinedIsString),
    );
  // After an error, some checks are skipped or limited to the sound rules, since the stand-ins for faulty
  // rules would make choices look ambiguous, and fields look missing.
  const earlyErrors = errors();
  const hasStandIns = earlyErrors.length > 0;
  const damage = hasStandIns && options.keepsGoing ? assessDamage(files, earlyErrors) : undefined;
  const reportIfSound = (check: () => readonly Finding[]): void => {
    if (!hasStandIns) report(check());
    else if (damage) report(check().filter(({ span }) => !damage.isDamaged(span)));
  };
  const mayBeUsed = ({ name }: Definition): boolean => damage?.mentions(name) ?? false;

  const allTypes = new Set<Type>();
  for (const { type } of rules.values()) walkTypes(type, (inner) => allTypes.add(inner));
  for (const type of [...messages.values()].flatMap(typesInMessage))
    walkTypes(type, (inner) => allTypes.add(inner));
  const mappingFaults = completeMappings(allTypes, rules);
  reportIfSound(() => [...mappingFaults, ...clashingNames(rules, declarations.definitions)]);
  if (options.flagsThroughNull) liftDirectionFlags(allTypes, new Types(rules));
  const hidden = selection?.hidden.isEmpty === false ? selection.hidden : undefined;
  if (hidden) {
    // Hidden parts are removed from examples with a `Types` of their own, since that changes the hints and
    // limits which a `Types` caches.
    const model = { allTypes, messages, endpoints, types: new Types(rules) };
    cleanExamples(new ExampleCleaner(model.types, hidden), model, declarations.remarks);
  }
  const types = new Types(rules);
  const choices = new Choices(types);
  const records = [...allTypes].filter((type) => type.kind === "record");
  if (files.every((file) => file.rules.every(({ name, body }) => body ?? !rules.has(name)))) {
    report(
      placeConditions(declarations.blocks, records, types).filter(
        ({ span }) => !hidden?.mentions(textOf(span)),
      ),
    );
  } else if (damage) {
    report(
      placeConditions(declarations.blocks, records, types).filter(
        ({ span }) => !damage.mentions(textOf(span)),
      ),
    );
  }
  for (const type of allTypes) {
    report([...withSlowPatterns(allTypes, () => checkLimits(type, types)), ...slipsInLimits(type, types)]);
    const { hint } = type.notes ?? {};
    if (hint?.kind === "example") reportIfSound(() => misspeltFields(types, type, hint));
    reportIfSound(() => [...checkDiscriminator(type, types), ...checkAmbiguity(type, choices)]);
  }
  reportIfSound(() => [
    ...checkMessages(messages, endpoints, types),
    ...unusedRules(
      written.filter((rule) => !mayBeUsed(rule)),
      endpoints,
      lowering,
    ),
  ]);
  const referenced = new Set([...allTypes].flatMap((type) => (type.kind === "reference" ? type.rule : [])));
  const around = { types, messages, referenced, byRule: groupBy(endpoints, ({ rule }) => rule) };
  for (const endpoint of endpoints) {
    report(slipsInEndpoint(endpoint, around));
    reportIfSound(() => slipsInCallbacks(endpoint, types, messages));
  }
  const hints = await prepareHints([...allTypes], types);
  report(
    withSlowPatterns(allTypes, () =>
      hints.faultsIn(
        allTypes,
        new Set([...messages.values()].flatMap(({ bodies }) => bodies.map(({ type }) => type))),
      ),
    ),
  );
  const examples = new Examples(types, heights, hints);
  reportIfSound(() => [...allTypes].flatMap((type) => unsendableBranches(type, types, examples)));
  const responses = errorResponses(declarations.blocks, {
    types,
    messages,
    examples,
    tokens: options.tokens ?? {},
    clean: hidden && ((value, type) => new ExampleCleaner(types, hidden).value(value, [type])),
    findings,
  });
  const reserved = [...declarations.definitions.values()]
    .filter((rule) => rule.traits.reserved ?? mayBeUsed(rule))
    .map(({ name }) => name);
  const placed = [...messages.values()].flatMap(({ parameters }) => [...parameters.values()]);
  const ofPlaced = new Set(
    placed.flatMap(({ members }) => fieldsOf(members)).map(({ value }) => value.notes?.style),
  );
  const looseStyles = [...allTypes].flatMap(({ notes }) =>
    notes?.style && !ofPlaced.has(notes.style) ? notes.style : [],
  );
  const { inlined } = lowering;
  const inGenerics = spansInGenerics(written);
  for (const { notes, traits, fieldRemarks = [] } of idleRules(written, endpoints, lowering))
    for (const span of [...remarksIn(notes), ...fieldRemarks, traits.componentName?.span])
      declarations.remarks.delete(span as Span);
  const oncePerGeneric = (all: readonly Finding[]): Finding[] => onceInGenerics(all, inGenerics);
  const schemaless = new Set(written.map(({ name }) => name).filter((name) => !rules.has(name)));
  const told = oncePerGeneric(findings).map((found) => (scope ? withVersionAdvice(found, scope) : found));
  const allErrors = errors();
  if (allErrors.length > 0 && !options.keepsGoing) return { value: undefined, findings: told };
  const allDamage = allErrors.length > earlyErrors.length ? assessDamage(files, allErrors) : damage;
  const value = {
    language,
    written: written.map((rule) => withoutIdleOmissions(rule, selection?.idleOmissions)),
    expanded: new Map(
      Array.from(declarations.definitions, ([name, rule]) => [
        name,
        withoutIdleOmissions(rule, selection?.idleOmissions),
      ]),
    ),
    forms: { shapes: lowering.shapes, wrapping: lowering.wrapping },
    selection,
    isDamaged: allDamage?.isDamaged,
    oncePerGeneric,
    schemaless,
    types,
    allTypes,
    choices,
    examples,
    messages,
    endpoints,
    errorResponses: responses,
    inlined,
    reserved,
    looseStyles,
    remarks: declarations.remarks,
  };
  if (scope?.whole) selection?.losses.push(...lossesOf(value, scope.whole));
  return { value, findings: told };
}
