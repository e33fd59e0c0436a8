import { basename } from "node:path";
import { isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { numbered } from "../../json/names.js";
import type { Origin, Origins } from "../../json/origins.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { clashes, refTo, renameComponents, type Component } from "../components.js";
import { COMPONENT_SECTIONS, isReferable, SWAGGER_SECTIONS, type Place } from "../places.js";
import type { Reference } from "../references.js";
import type { FilePart } from "./locate.js";

interface Added extends Component {
  /** The component's name before any number was added. */
  readonly wanted: string;
}

/** The components that bundling adds to a document, under names that mean nothing else in the spec. */
export class NewComponents {
  #added: Added[] = [];
  #references: Reference[] = [];
  readonly #lastNumber = new Map<string, number>();

  constructor(
    private readonly root: JsonObject,
    private readonly origins: Origins,
    /**
     * The spec, if it is Swagger 2.0. A part whose name it has always gets a number, even if the two are
     * equal.
     */
    private readonly swagger?: JsonObject,
  ) {}

  /**
   * The path of the section for components of this kind. Undefined for a kind that not every version has one
   * for.
   */
  sectionPath(place: Place): string[] | undefined {
    if (this.swagger) return SWAGGER_SECTIONS[place] === undefined ? undefined : [SWAGGER_SECTIONS[place]];
    const hasSection = isReferable(place) && place !== "pathItem" && place !== "media";
    return hasSection ? ["components", COMPONENT_SECTIONS[place]] : undefined;
  }

  /** Adds a part of another file as a component, and returns its path. */
  add(sectionPath: readonly string[], target: FilePart, node: Json): Path {
    const section = sectionPath.at(-1) ?? "";
    const written = target.keys.at(-1) ?? basename(target.address).replace(/\.\w+(?:\?.*)?$/, "");
    const wanted = written.replace(/[^\w.-]+/g, "_") || "component";
    const name = this.#has(section, wanted) ? this.#nextName(section, wanted) : wanted;
    const named = sectionPath.reduce((parent, key) => this.#mapIn(parent, key, target.origin), this.root);
    setOwn(named, name, node);
    this.origins.set(named, name, target.origin);
    this.#added.push({ section, name, wanted });
    return [...sectionPath, name];
  }

  point(reference: Reference, ref: string): void {
    setOwn(reference.holder, reference.key, ref);
    this.#references.push({ ...reference, ref });
  }

  /** Renames the added components that differ from their namesakes in `present`. */
  settle(present: Json | undefined): void {
    const { components } = this.root;
    if (!isObject(components) || this.swagger) return;
    if (components === present) return this.#dropRepeats(components);
    for (let found; (found = clashes(components, present, this.#added)).length > 0;) {
      const clashing = new Set(found);
      const names = new Map<string, string>();
      this.#added = this.#added.map((added) => {
        if (!clashing.has(added)) return added;
        const name = this.#nextName(added.section, added.wanted);
        names.set(refTo(added), name);
        return { ...added, name };
      });
      renameComponents(components, this.origins, names, this.#references);
      this.#references = this.#references.map((each) => ({ ...each, ref: String(each.holder[each.key]) }));
    }
  }

  /** Drops each added component that got a number only because the spec has an equal one of its name. */
  #dropRepeats(components: JsonObject): void {
    const seen = new Set(this.#added.map(refTo));
    const repeats = new Map<string, Component>();
    const incoming: Record<string, JsonObject> = {};
    for (const { section, name, wanted } of this.#added) {
      const namesake = { section, name: wanted };
      if (seen.has(refTo(namesake))) continue;
      seen.add(refTo(namesake));
      repeats.set(refTo({ section, name }), namesake);
      setOwn((incoming[section] ??= {}), wanted, valueAt(components, [section, name]) ?? null);
    }
    const repoint = (): void => {
      for (const { holder, key, ref } of this.#references) {
        const namesake = repeats.get(ref);
        setOwn(holder, key, namesake ? refTo(namesake) : ref);
      }
    };
    // References are redirected first, since parts that refer to each other are equal only with the same
    // names.
    repoint();
    const different = new Set(clashes(incoming, components, [...repeats.values()]));
    for (const [ref, namesake] of repeats) if (different.has(namesake)) repeats.delete(ref);
    repoint();
    for (const added of this.#added) {
      if (repeats.has(refTo(added)))
        Reflect.deleteProperty(components[added.section] as JsonObject, added.name);
    }
  }

  #has(section: string, name: string): boolean {
    const homes = this.swagger ? [this.root, this.swagger] : [this.root.components];
    return homes.some((home) => valueAt(home, [section, name]) !== undefined);
  }

  #nextName(section: string, wanted: string): string {
    const id = `${section}/${wanted}`;
    const from = (this.#lastNumber.get(id) ?? 1) + 1;
    const name = numbered(`${wanted}-`, (each) => this.#has(section, each), from);
    this.#lastNumber.set(id, Number(name.slice(wanted.length + 1)));
    return name;
  }

  #mapIn(parent: JsonObject, key: string, origin: Origin): JsonObject {
    const map = parent[key];
    if (isObject(map)) return map;
    this.origins.set(parent, key, origin);
    return (parent[key] = {});
  }
}
