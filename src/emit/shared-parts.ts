// With `language: 2`, makes a component of each parameter, response, header or body that operations share.
import { nameClash } from "../dictionary/checks/names.js";
import type { Endpoint, Written } from "../dictionary/model.js";
import { toAscii } from "../dictionary/spelling.js";
import type { Span } from "../findings/source.js";
import { capitalised } from "../findings/wording.js";
import { groupBy, memo } from "../json/collections.js";
import { canonical, setOwn, type JsonContainer, type JsonObject } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import { componentPointer, put, type Context } from "./context.js";

/** The sections in the order in which they are written, since a response may add shared headers. */
const SECTIONS = ["callbacks", "responses", "requestBodies", "parameters", "headers"] as const;

export interface SharedPart {
  readonly section: (typeof SECTIONS)[number];
  /** What identifies the part. Uses with the same id are counted together. */
  readonly id: string;
  /** Tells a part's variations apart, such as a response's statuses. Each gets its own component. */
  readonly form?: string;
  readonly name: string;
  /** A prefix for the component's name, used if two names would clash. */
  readonly qualifier?: string;
  /** The name from `@name`, which makes the part a component even if it has only one use. */
  readonly writtenName?: Written<string>;
  readonly span: Span;
  /** Writes the part. `users` are the operations or objects that will hold the result. */
  readonly make: (users: readonly User[]) => JsonObject;
}

/** What uses a shared part: an operation, or an object such as the response that holds a header. */
export type User = Endpoint | object;

interface Use {
  readonly part: SharedPart;
  readonly users: readonly User[];
  readonly place: (value: JsonObject) => void;
}

/**
 * The name of each shared component, by its part's key. An edition gets the project's, so that its names
 * match.
 */
export type SharedNames = ReadonlyMap<string, string>;

/** The prefix of the keys under which `SharedNames` also holds operation ids. */
export const OPERATION_IDS = "operations ";

function keyOf({ section, id, form }: SharedPart): string {
  return `${section} ${id} ${form ?? ""}`;
}

export class SharedParts {
  readonly names = new Map<string, string>();
  readonly #uses: Use[] = [];

  constructor(private readonly projectNames: SharedNames = new Map()) {}

  /** An id that no other part has. */
  nextId(): string {
    return `#${this.#uses.length}`;
  }

  /** The name that the whole project gave to, say, an operation, or else a new one from `make`. */
  nameOnce(key: string, make: () => string): string {
    return memo(this.names, key, () => this.projectNames.get(key) ?? make());
  }

  /**
   * Puts the part at `parent[key]`. One that may be shared is only recorded, and is written inline or as a
   * `$ref` once all its uses are known. `span` is the line that asks for it.
   */
  use(
    context: Context,
    part: SharedPart,
    users: readonly User[],
    [parent, key]: [JsonContainer, string | number],
    span: Span,
  ): void {
    const place = (value: JsonObject): void => {
      if (Array.isArray(parent)) parent[Number(key)] = value;
      else setOwn(parent, String(key), value);
    };
    const mayBeShared =
      context.dictionary.language > 1 || part.writtenName !== undefined || part.section === "callbacks";
    // An empty object keeps the key's place in the order.
    place(mayBeShared ? {} : part.make(users));
    context.origins.set(parent, key, span);
    if (mayBeShared) this.#uses.push({ part, users, place });
  }

  /** Adds each shared part to `components`, and writes every other part inline at its use. */
  settle(context: Context, components: JsonObject): void {
    for (const section of SECTIONS) {
      const things = groupBy(
        this.#uses.filter(({ part }) => part.section === section),
        ({ part }) => part.id,
      );
      const shared = [...things.values()].filter((uses) => {
        const { part } = uses[0];
        const isShared =
          part.writtenName !== undefined ||
          uses.some((use) => this.projectNames.has(keyOf(use.part))) ||
          new Set(uses.flatMap(({ users }) => users)).size > 1;
        if (!isShared) for (const use of uses) use.place(use.part.make(use.users));
        return isShared;
      });
      if (shared.length > 0) this.#fill(context, (components[section] ??= {}) as JsonObject, shared);
    }
  }

  #fill(context: Context, section: JsonObject, shared: readonly [Use, ...Use[]][]): void {
    const wanted = shared.flatMap((uses) => {
      const forms = [...groupBy(uses, ({ part }) => part.form).values()].map((ofForm) => ({
        uses: ofForm as Use[],
        part: ofForm[0].part,
        value: ofForm[0].part.make(ofForm.flatMap(({ users }) => users)),
      }));
      const { writtenName, name } = uses[0].part;
      // A part with a `@name` stays one component if all its variations come out the same.
      const isOne =
        forms.length === 1 ||
        (writtenName !== undefined && new Set(forms.map(({ value }) => canonical(value))).size === 1);
      const stem = writtenName?.value ?? legalName(name);
      if (isOne) return forms.slice(0, 1).map((form) => ({ ...form, uses, name: stem }));
      return forms.map((form) => ({ ...form, name: stem + capitalised(form.part.form ?? "") }));
    });
    const rivals = groupBy(wanted, ({ name }) => name);
    const written = new Map<string, Span>();
    const prefix = `${wanted[0]?.part.section} `;
    const ofProject = [...this.projectNames].flatMap(([key, name]) => (key.startsWith(prefix) ? name : []));
    const unique = uniqueNamer([
      ...Object.keys(section),
      ...ofProject,
      ...wanted.flatMap(({ part, name }) => (part.writtenName ? name : [])),
    ]);
    for (const { uses, part, value, name: stem } of wanted) {
      const { writtenName, qualifier } = part;
      const earlier = writtenName && written.get(stem);
      if (writtenName) memo(written, stem, () => writtenName.span);
      if (earlier) context.findings.push(nameClash({ ...writtenName, value: stem }, earlier));
      const isContested = qualifier !== undefined && (rivals.get(stem)?.length ?? 0) > 1;
      const name =
        this.projectNames.get(keyOf(part)) ??
        (writtenName ? stem : unique(isContested ? legalName(qualifier) + capitalised(stem) : stem));
      put(context, section, name, value, part.span);
      if (writtenName) context.unpublished.delete(writtenName.span);
      for (const use of uses) {
        this.names.set(keyOf(use.part), name);
        use.place({ $ref: componentPointer(part.section, name) });
      }
    }
  }
}

/** Makes a name fit for a component: `filter[city]` becomes `filter_city`. */
function legalName(name: string): string {
  return toAscii(name.replace(/[^\p{L}\p{M}\p{Nd}_.-]+/gu, "_").replace(/(?<=.)_$/, "")) || "part";
}
