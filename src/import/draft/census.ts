// Counts where a spec repeats a schema or a parameter, and suggests names for the rule that the uses share.
import { singulars } from "../../dictionary/spelling.js";
import { appendTo, groupBy, memo } from "../../json/collections.js";
import {
  canonical,
  getOwn,
  isContainer,
  textAt,
  textsAt,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../../json/json.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import { partsAt } from "../../spec/places.js";

interface Use {
  /** The pointer of the operation or component that holds this use. */
  readonly owner: string;
  /** The names of the fields or the parameter that lead to this use, the innermost last. */
  readonly words: readonly string[];
  /** The tag and the fixed path segments of the operation that holds this use, as ideas for a name. */
  readonly topics: readonly string[];
}

export function itemWord(list: string | undefined): string {
  return list === undefined || /^(body|response)$/.test(list) ? "item" : (singulars(list)[0] ?? list);
}

/** The value that makes up at least 80% of the list, if there is one. */
function usual(values: readonly (string | undefined)[]): string | undefined {
  const groups = [...groupBy(values, (value) => value).values()];
  return groups.find(({ length }) => length >= 0.8 * values.length)?.[0];
}

export class Census {
  readonly #ids = new Map<string, number>();
  readonly #known = new Map<JsonContainer, number>();
  readonly #uses = new Map<number, Use[]>();
  readonly #titled = new Map<string, Set<number>>();

  constructor(private readonly root: JsonObject) {
    for (const place of ["schema", "parameter", "header", "requestBody"] as const) {
      for (const { node, path } of partsAt(root, place)) {
        const id = this.idOf(node);
        appendTo(this.#uses, id, this.#useAt(path));
        const title = place === "schema" ? textAt(node, "title") : undefined;
        if (title !== undefined) memo(this.#titled, title, () => new Set()).add(id);
      }
    }
  }

  /** A number that is the same for equal values. Unlike `canonical`, it reads each part only once. */
  idOf(value: Json): number {
    const intern = (text: string): number => memo(this.#ids, text, () => this.#ids.size);
    if (!isContainer(value)) return intern(canonical(value));
    return memo(this.#known, value, () => {
      const parts = Object.entries(value).map(([key, child]) => `${JSON.stringify(key)}${this.idOf(child)}`);
      return intern(Array.isArray(value) ? `[${parts.join()}` : `{${parts.sort().join()}`);
    });
  }

  countOf(value: Json): number {
    return this.#uses.get(this.idOf(value))?.length ?? 0;
  }

  /** Whether the value occurs in more than one operation or component. */
  isShared(value: Json): boolean {
    const [first, ...others] = this.#uses.get(this.idOf(value)) ?? [];
    return others.some(({ owner }) => owner !== first?.owner);
  }

  /** A schema's title, unless a different schema has the same one. */
  ownTitle(schema: Json): string | undefined {
    const title = textAt(schema, "title");
    return title !== undefined && this.#titled.get(title)?.size === 1 ? title : undefined;
  }

  /** Names that suit nearly all uses of a repeated value, shortest first: `address`, `billing address`. */
  namesFor(value: Json, suffix = ""): string[] {
    const uses = this.#uses.get(this.idOf(value)) ?? [];
    const [word, outer] = [1, 2].map((back) => usual(uses.map(({ words }) => words.at(-back))));
    if (word === undefined) return [];
    const topics = uses[0]?.topics.filter((topic) => uses.every((use) => use.topics.includes(topic))) ?? [];
    return ["", ...(outer === undefined ? [] : [outer]), ...topics].map((first) =>
      `${first} ${word} ${suffix}`.trim(),
    );
  }

  #useAt(path: Path): Use {
    const words: string[] = [];
    let node: Json | undefined = this.root;
    path.forEach((key, at) => {
      node = getOwn(node, key);
      const before = path[at - 1];
      const isName = at > 2 && (before === "properties" || before === "headers") && words.at(-1) !== before;
      if (isName) words.push(String(key));
      else if (before === "parameters") words.push(textAt(node, "name") ?? "");
      else if (key === "items") words.push(itemWord(words.pop()));
      else if (key === "additionalProperties") words.push(`${words.pop() ?? ""} value`);
    });
    const segments =
      path[0] === "paths"
        ? String(path[1])
            .split("/")
            .filter((part) => /^\p{L}[\p{L}_-]+$/u.test(part))
        : [];
    const tags = textsAt(valueAt(this.root, path.slice(0, 3)), "tags").slice(0, 1);
    return { owner: toPointer(path.slice(0, 3)), words, topics: [...segments.toReversed(), ...tags] };
  }
}
