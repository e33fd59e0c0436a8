// Guesses from names which request creates what a parameter or field stands for, so that a run can pass its
// id on. `POST /pets` answers with an `id`, for example, and `GET /pets/{petId}` takes it.
import { memo } from "../../json/collections.js";
import { wordsOf } from "../../json/names.js";
import { isHidden } from "../../schema/direction.js";
import { declaredFields, schemasOfField } from "../../schema/members.js";
import { possiblePartsOf } from "../../schema/parts.js";
import { schemaIn } from "../../schema/sampling/sampler.js";
import type { Operation } from "../../spec/operations.js";
import { membersOf, type Located } from "../../spec/resolve.js";
import { ROUTE_PARAMETER, routeShape } from "../../spec/routes.js";
import type { ExportContext } from "../context.js";
import { sentFields } from "../media.js";
import { responsesOf } from "../responses.js";
import { pathSegments, pathSource, type RequestInput, type Offer, type ValueSource } from "./handover.js";

const IDENTIFIER = /^(id|uid|uuid|guid|sid)$/;
const DELETING = /^(delete|remove|destroy|purge|revoke|cancel)$/;
/** A POST whose path ends in one of these words creates nothing: any id that it gives existed before. */
const READING = /^(search|query|find|lookup|list|get|login|me|verify|validate|introspect)$/;
const ENVELOPE = /^(data|result|item|resource)$/;

/** An operation that may create something, with its route in the forms that are matched. */
interface Creator {
  readonly operation: Operation;
  readonly shape: string;
  /** The fixed text of each segment of the path that has any. */
  readonly nouns: readonly string[];
}

const flat = (name: string): string => wordsOf(name).join("");
const shapeOf = (segments: readonly string[]): string => routeShape(segments.join("/"));

export function nounsOf(operation: Operation): string[] {
  return pathSegments(operation)
    .map((segment) => segment.replace(ROUTE_PARAMETER, "").replace(/\.(json|xml)$/, ""))
    .filter((text) => flat(text) !== "");
}

export function isDeletion(operation: Operation): boolean {
  const [verb = ""] = wordsOf(nounsOf(operation).at(-1)?.split(":").at(-1) ?? "");
  return operation.method === "delete" || (operation.method === "post" && DELETING.test(verb));
}

/** Whether two words are the same noun, in the singular or the plural: `category` and `categories`. */
function isSameNoun(one: string, other: string): boolean {
  const [short = "", long] = [one, other].sort((a, b) => a.length - b.length);
  return short !== "" && [short, `${short}s`, `${short}es`, short.replace(/y$/, "ies")].includes(long ?? "");
}

export class Creators {
  readonly #posts: Creator[];
  readonly #puts: Creator[];
  readonly #sources = new Map<Creator, { words: string[]; source: ValueSource }[]>();

  constructor(
    private readonly context: ExportContext,
    operations: readonly Operation[],
  ) {
    const all = operations
      .filter((operation) => !isDeletion(operation))
      .map((operation) => ({
        operation,
        shape: shapeOf(pathSegments(operation)),
        nouns: nounsOf(operation).map(flat),
      }))
      .sort((a, b) => a.nouns.length - b.nouns.length);
    this.#posts = all.filter(
      ({ operation, nouns }) => operation.method === "post" && !READING.test(nouns.at(-1) ?? ""),
    );
    this.#puts = all.filter(
      ({ operation }) =>
        operation.method === "put" && responsesOf(context, operation).some(({ code }) => code === 201),
    );
  }

  /** The requests that could supply a value for a parameter or field, the likeliest first. */
  offersFor(operation: Operation, input: RequestInput): Offer[] {
    const words = wordsOf(input.name);
    const isId = IDENTIFIER.test(words.at(-1) ?? "");
    const segments = pathSegments(operation);
    const index =
      input.in === "path" ? segments.findIndex((segment) => segment.includes(`{${input.name}}`)) : -1;
    // A plain `id` outside the path is the resource's own: `PUT /pets` changes what `POST /pets` made.
    const isOwnId = index < 0 && isId && words.length === 1 && operation.method !== "post";
    const collection = isOwnId
      ? segments.slice(0, segments.findLastIndex((each) => !each.includes("{")) + 1)
      : segments.slice(0, Math.max(index, 0));
    const shape = shapeOf(collection);
    const noun = !isId
      ? ""
      : words.length > 1
        ? words.slice(0, -1).join("")
        : flat(collection.at(-1)?.replace(ROUTE_PARAMETER, "") ?? "");
    const offers = (creators: readonly Creator[], isByFullName = false): Offer[] =>
      creators.flatMap((creator) => {
        const source = this.#sourceIn(creator, words, isByFullName);
        return source ? { from: creator.operation, source } : [];
      });
    const byPut = this.#puts
      .filter((put) => index >= 0 && put.shape === shapeOf(segments.slice(0, index + 1)))
      .flatMap(({ operation: from }) => {
        const source = pathSource(from, pathSegments(from).at(-1)?.slice(1, -1) ?? "");
        return source ? { from, source } : [];
      });
    const ofNoun = this.#posts.filter(({ nouns }) => nouns.some((each) => isSameNoun(each, noun)));
    return [
      ...offers(this.#posts.filter((post) => (index >= 0 || isOwnId) && post.shape === shape)),
      ...byPut,
      ...offers(
        ofNoun.filter(({ nouns, shape: own }) => isSameNoun(nouns.at(-1) ?? "", noun) && !own.endsWith("}")),
      ),
      // A POST with more segments after the noun is offered too: `POST /jobs/submit` may answer with a
      // `jobId`.
      ...offers(
        ofNoun.filter(({ shape: own }) => !own.includes("{")),
        true,
      ),
    ];
  }

  #sourceIn(creator: Creator, words: readonly string[], isByFullName: boolean): ValueSource | undefined {
    const sources = memo(this.#sources, creator, () => this.#sourcesOf(creator));
    const last = words.at(-1) ?? "";
    const isNoun = (text: string): boolean =>
      creator.nouns.slice(isByFullName ? 0 : -1).some((noun) => isSameNoun(noun, text));
    const isId = IDENTIFIER.test(last) || isNoun(words.join(""));
    const tests: ((field: readonly string[]) => boolean)[] = [
      (field) => field.join("") === words.join("") && (!isByFullName || field.length > 1),
      (field) => field.at(-1) === last && isNoun(field.slice(0, -1).join("")),
      (field) => !isByFullName && field.join("") === last,
      (field) => !isByFullName && isId && field.join("") === "id",
    ];
    const among = (place: string): ValueSource | undefined =>
      tests.map((test) => sources.find((each) => each.source.in === place && test(each.words))).find(Boolean)
        ?.source;
    if (isByFullName) return among("body");
    return (
      among("body") ?? sources.find(({ source }) => source.in === "location")?.source ?? among("request body")
    );
  }

  #sourcesOf({ operation, nouns }: Creator): { words: string[]; source: ValueSource }[] {
    const { root } = this.context;
    const successes = responsesOf(this.context, operation).filter(({ code }) => code < 400);
    const fieldsIn = (schemas: readonly Located[], above: string[]): string[][] => {
      const parts = possiblePartsOf(root, schemas);
      const names = declaredFields(parts).filter(
        (name) => !isHidden(root, schemasOfField(parts, name), "response"),
      );
      const envelopes = names.filter(
        (name) => above.length === 0 && (ENVELOPE.test(name) || isSameNoun(flat(name), nouns.at(-1) ?? "")),
      );
      const inner = envelopes.flatMap((name) => fieldsIn(schemasOfField(parts, name), [name]));
      // Fields inside an envelope such as `data` come first: the outer `id` is more often the reply's than
      // the thing's.
      return [
        ...inner,
        ...names
          .filter((name) => !inner.some(([envelope]) => envelope === name))
          .map((name) => [...above, name]),
      ];
    };
    const bodies = successes.flatMap(({ media }) =>
      media.filter(({ kind }) => kind === "json").map(schemaIn),
    );
    const headers = successes.flatMap((response) => [...membersOf(root, response, "headers").keys()]);
    return [
      ...fieldsIn(bodies, []).map((path) => ({
        words: wordsOf(path.at(-1) ?? ""),
        source: { in: "body" as const, path },
      })),
      ...headers
        .filter((name) => /^location$/i.test(name))
        .map(() => ({ words: [], source: { in: "location" as const } })),
      ...sentFields(this.context, operation).map((name) => ({
        words: wordsOf(name),
        source: { in: "request body" as const, path: [name] },
      })),
    ];
  }
}
