import type { Finding } from "../../findings/finding.js";
import { groupBy } from "../../json/collections.js";
import { isObject, type Json } from "../../json/json.js";
import type { Direction } from "../../schema/direction.js";
import { sampleNumber } from "../../schema/sampling/numbers.js";
import { hashOf, seededIntegers } from "../../schema/sampling/random.js";
import { badAnnotation, suggest } from "../annotations/refuse.js";
import { readingsOf } from "../annotations/values.js";
import { fieldsOf, requiredNames } from "../fields.js";
import { describes, leafDescribes } from "../meaning/describes.js";
import type { Leaf, Types } from "../meaning/types.js";
import type { Hint, Type } from "../model.js";
import type { Fake } from "./faker.js";

const TRIES = 20;

/** Makes a US bank routing number: nine digits, of which the last is the check digit. */
function routingNumber(seed: string): string {
  const next = seededIntegers(seed);
  const digits = [0, next(1, 9), ...Array.from({ length: 6 }, () => next(0, 9))];
  const sum = digits.reduce((total, digit, at) => total + digit * ([3, 7, 1][at % 3] ?? 0), 0);
  return [...digits, (10 - (sum % 10)) % 10].join("");
}

/** Turns `@hint`s into values. */
export class Hints {
  constructor(
    private readonly types: Types,
    private readonly fakes: ReadonlyMap<string, Fake | undefined>,
    private readonly knownMethods: readonly string[],
  ) {}

  /**
   * Reports hints and examples that do not fit their types. A body's example need only fit as a request or as
   * a response.
   */
  faultsIn(all: Iterable<Type>, bodies: ReadonlySet<Type>): Finding[] {
    return [...all].flatMap((type) => {
      const hint = type.notes?.hint;
      const goesOneWay = (direction: Direction): boolean =>
        hint?.kind === "example" && describes(this.types.readAs(direction), type, hint.value);
      if (!hint || (bodies.has(type) && (goesOneWay("request") || goesOneWay("response")))) return [];
      return this.faultIn(hint, type) ?? [];
    });
  }

  private faultIn(hint: Hint, type: Type): Finding | undefined {
    if (hint.kind === "example")
      return describes(this.types, type, hint.value) ? undefined : badExample(hint, type, this.types);
    if (hint.kind === "faker" && !this.fakes.get(hint.method)) {
      const advice = suggest(
        hint.method,
        this.knownMethods,
        hint.span,
        "Use another, or `@hint static VALUE`.",
      );
      return badAnnotation(hint.span, `\`${hint.method}\` is not a known Faker method.`, advice);
    }
    if (!this.branchFor(hint, type, true)) {
      const remedy = "Give a value of the rule's type. Quotes make a value a string.";
      return badAnnotation(hint.span, "This hint gives no value that its rule or field can hold.", remedy);
    }
    if (hint.kind === "faker" || this.branchFor(hint, type)) return undefined;
    return badAnnotation(
      hint.span,
      "This hint breaks the limits of its rule or field.",
      "Change the hint, or widen the limits.",
    );
  }

  /** The value that a hint gives one branch of a type itself, as opposed to that branch's items. */
  valueFor(hint: Hint, leaf: Leaf, seed: string): Json | undefined {
    for (const value of this.candidates(hint, leaf, seed))
      if (leafDescribes(this.types, leaf, value)) return value;
    return undefined;
  }

  /** The first branch of a type for which, or for whose items, the hint gives a value. */
  branchFor(hint: Hint, type: Type, ignoreLimits = false, seen = new Set<Type>()): Leaf | undefined {
    if (seen.has(type) || seen.add(type).size > TRIES) return undefined;
    return this.types.leavesOf(type).find((leaf) => {
      if (this.valueFor(hint, ignoreLimits ? { ...leaf, limits: [] } : leaf, "") !== undefined) return true;
      const isWhole =
        hint.kind === "example" || (hint.kind === "static" && Array.isArray(readingsOf(hint.text)[0]));
      return (
        leaf.base.kind === "list" && !isWhole && this.branchFor(hint, leaf.base.item, ignoreLimits, seen)
      );
    });
  }

  private *candidates(hint: Hint, leaf: Leaf, seed: string): Generator<Json> {
    if (hint.kind === "example") return yield hint.value;
    if (hint.kind === "static") return yield* readingsOf(hint.text);
    if (leaf.base.kind === "list" || leaf.base.kind === "record") return;
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const value = this.draw(hint, `${seed} ${attempt}`);
      if (value === undefined) return;
      yield* typeof value === "string" ? [value, ...readingsOf(value)] : [value, String(value)];
    }
    if (hint.kind !== "random_int") return;
    const inRange = sampleNumber([...leaf.limits, { minimum: hint.low, maximum: hint.high }], true, 0);
    if (inRange !== undefined) yield inRange;
  }

  private draw(hint: Exclude<Hint, { kind: "static" | "example" }>, seed: string): Json | undefined {
    if (hint.kind === "random_int") return seededIntegers(seed)(hint.low, hint.high);
    return hint.kind === "faker" ? this.fakes.get(hint.method)?.(hashOf(seed)) : routingNumber(seed);
  }
}

/** Names the first field of a record's example that is at fault, which is hard to spot in a long one. */
export function faultyField(value: Json, type: Type, types: Types): string | undefined {
  const { base } = types.resolve(type);
  if (base.kind !== "record" || !isObject(value)) return undefined;
  const missing = requiredNames(base.members).find(
    (name) =>
      !Object.hasOwn(value, name) &&
      !describes(
        types,
        { ...base, conditions: [], members: fieldsOf(base.members).filter((field) => field.name === name) },
        {},
      ),
  );
  if (missing !== undefined) return `It lacks \`${missing}\`.`;
  const declared = groupBy(fieldsOf(base.members), ({ name }) => name);
  const [wrong] =
    Object.entries(value).find(([name, held]) =>
      declared.get(name)?.every((field) => !describes(types, field.value, held)),
    ) ?? [];
  return wrong && `Its \`${wrong}\` does not fit.`;
}

function badExample({ value, span }: Hint & { kind: "example" }, type: Type, types: Types): Finding {
  const message = ["This example is not a value of its rule or field.", faultyField(value, type, types) ?? []]
    .flat()
    .join(" ");
  return badAnnotation(
    span,
    message,
    "Give a whole value of the right type, within its limits. Quotes make a value a string.",
  );
}

/** Loads Faker only if a hint of these types asks for it. */
export async function prepareHints(all: readonly Type[], types: Types): Promise<Hints> {
  const methods = new Set(
    all.flatMap(({ notes }) => (notes?.hint?.kind === "faker" ? notes.hint.method : [])),
  );
  const library = methods.size > 0 ? await import("./faker.js") : undefined;
  const fakes = new Map(Array.from(methods, (method) => [method, library?.findFake(method)]));
  return new Hints(types, fakes, library?.KNOWN_METHODS ?? []);
}
