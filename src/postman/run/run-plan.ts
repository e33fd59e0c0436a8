import { appendTo, memo } from "../../json/collections.js";
import { wordsOf } from "../../json/names.js";
import type { Operation } from "../../spec/operations.js";
import { isRequired, parametersOf } from "../../spec/parameters.js";
import type { ExportContext } from "../context.js";
import { variableName } from "../ids.js";
import { sentFields } from "../media.js";
import { pathSegments, type RequestInput, type Offer } from "./handover.js";
import { linksAmong, type Link } from "./links.js";
import { Creators, isDeletion, nounsOf } from "./names.js";

/** A value that travels in a variable, from the request that gives it to one that takes it. */
export type Handover = Link & { readonly variable: string };

const SAFE_METHODS = ["get", "head", "options", "query"];

/** Plans a collection run: which requests hand values such as ids to which, and so in what order they run. */
export class RunPlan {
  readonly #taken = new Map<Operation, Handover[]>();
  readonly #given = new Map<Operation, Map<string, Handover>>();

  /**
   * `uniqueName` gives each variable a name that no other has. `aloof` is an operation that the run never
   * guesses to be the source of a value.
   */
  constructor(
    context: ExportContext,
    private readonly operations: readonly Operation[],
    private readonly uniqueName: (wanted: string) => string,
    { aloof, sendsExamples }: { aloof?: Operation; sendsExamples: boolean },
  ) {
    const links = linksAmong(context, operations);
    const creators = new Creators(
      context,
      operations.filter((operation) => operation !== aloof),
    );
    const wants = operations.flatMap((operation) => {
      const own = links.get(operation) ?? [];
      const inputs: RequestInput[] = [
        ...parametersOf(context.root, operation)
          .filter((parameter) => parameter.location !== "cookie")
          .filter(
            (parameter) => isRequired(parameter) || own.some(({ input }) => input.name === parameter.name),
          )
          .map(({ location, name }) => ({ in: location, name })),
        ...sentFields(context, operation, sendsExamples).map((name) => ({ in: "body", name })),
      ];
      return inputs.map((input) => ({ operation, input, own }));
    });
    // Path parameters are settled first, so that they win where two requests need each other.
    wants.sort((a, b) => Number(b.input.in === "path") - Number(a.input.in === "path"));
    for (const { operation, input, own } of wants) {
      const linked = own.filter((link) => link.input.in === input.in && link.input.name === input.name);
      const ofCreators = linked.filter(({ from }) => !SAFE_METHODS.includes(from.method));
      const named = [...this.#namesakes(operation, input), ...creators.offersFor(operation, input)];
      // A link from a GET leads to what existed before the run, so a request that changes things uses it
      // last.
      const offers = SAFE_METHODS.includes(operation.method)
        ? [...ofCreators, ...linked, ...named]
        : [...ofCreators, ...named, ...linked];
      const offer = offers.find(({ from }) => !isDeletion(from) && !this.#upstreamOf(from).has(operation));
      if (offer) this.#add(operation, input, offer);
    }
  }

  get variables(): string[] {
    return this.operations.flatMap((operation) => this.givenBy(operation).map(({ variable }) => variable));
  }

  takenBy(operation: Operation): Handover[] {
    return this.#taken.get(operation) ?? [];
  }

  givenBy(operation: Operation): Handover[] {
    return [...(this.#given.get(operation)?.values() ?? [])];
  }

  /**
   * The running order: each request after those that it takes values from. What was made last is deleted
   * first.
   */
  order(): { steps: Operation[]; deletions: Operation[] } {
    const places = new Map<Operation, number>();
    const pending = this.operations.filter((operation) => !isDeletion(operation)).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const missing = this.takenBy(next).find(({ from }) => !places.has(from));
      if (missing) pending.push(next, missing.from);
      else if (!places.has(next)) places.set(next, places.size);
    }
    const madeAt = (operation: Operation): number =>
      Math.max(-1, ...this.takenBy(operation).map(({ from }) => places.get(from) ?? -1));
    const depth = (operation: Operation): number =>
      pathSegments(operation).length + (operation.method === "delete" ? 0 : 0.5);
    const deletions = this.operations
      .filter(isDeletion)
      .sort((a, b) => madeAt(b) - madeAt(a) || depth(b) - depth(a));
    return { steps: [...places.keys()], deletions };
  }

  /** Offers the value of a path parameter to a body field of the same name, since the two must agree. */
  #namesakes(operation: Operation, { name }: RequestInput): Offer[] {
    const inPath = this.takenBy(operation).filter(({ input }) => input.in === "path");
    return inPath.filter(
      ({ input }) => input.name === name && (operation.method !== "post" || wordsOf(name).length > 1),
    );
  }

  /** The operation, and all that must run before it. */
  #upstreamOf(operation: Operation): Set<Operation> {
    const upstream = new Set([operation]);
    for (const each of upstream) for (const { from } of this.takenBy(each)) upstream.add(from);
    return upstream;
  }

  #add(to: Operation, input: RequestInput, { from, source }: Offer): void {
    const given = memo(this.#given, from, () => new Map());
    const { variable } = memo(given, JSON.stringify(source), () => {
      const wanted = wordsOf(input.name).length > 1 ? [input.name] : [...nounsOf(from).slice(-1), input.name];
      return { from, source, input, variable: this.uniqueName(variableName(wanted.join("_"))) };
    });
    appendTo(this.#taken, to, { from, source, input, variable });
  }
}
