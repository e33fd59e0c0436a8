// The state that the steps of one conversion from Swagger 2.0 share.
import { inCase, toAscii } from "../../dictionary/spelling.js";
import { memo } from "../../json/collections.js";
import { entriesAt, isContainer, isObject, textAt, type Json, type JsonObject } from "../../json/json.js";
import { uniqueNamer } from "../../json/names.js";
import { fromLocalRef, toPointer, valueAt, type Path } from "../../json/pointer.js";
import { refTo } from "../../spec/components.js";
import { dereference, type Located } from "../../spec/resolve.js";
import { OPERATION_KEYS } from "../../spec/routes.js";

/** Something that OpenAPI 3.0 cannot say, or that Swagger left open. `path` is in the Swagger document. */
export interface Remark {
  readonly path: Path;
  readonly message: string;
  readonly remedy: string;
}

const NEW_SECTIONS = new Map([
  ["definitions", "schemas"],
  ["parameters", "parameters"],
  ["responses", "responses"],
  ["securityDefinitions", "securitySchemes"],
]);

export class Conversion {
  /** The remarks, keyed by message so that one that holds for many parts is reported once. */
  readonly remarks = new Map<string, Remark>();
  /** The schemas that a `$ref` names outside of `definitions`, by their new components' names. */
  readonly movedSchemas = new Map<string, Located>();
  readonly #movedNames = new Map<Json, string>();
  readonly #unique: (wanted: string) => string;
  /** Replacements for the names that OpenAPI 3 does not allow, keyed by section and old name. */
  readonly #newNames = new Map<string, string>();

  constructor(readonly swagger: JsonObject) {
    const all = [...NEW_SECTIONS.keys()].flatMap((section) =>
      entriesAt(swagger, section).map(([name]) => ({ section, name })),
    );
    this.#unique = uniqueNamer(all.map(({ name }) => name));
    for (const { section, name } of all.filter((each) => !/^[\w.-]+$/.test(each.name))) {
      this.#newNames.set(
        `${section} ${name}`,
        this.#unique(toAscii(name.replace(/[^\p{L}\p{N}_.-]+/gu, "_").replace(/(?<=.)_$/, "")) || "_"),
      );
      this.remark(
        [section, name],
        "OpenAPI 3 allows only ASCII letters, digits, `.`, `_` and `-` in a name, so this and others like it are respelt.",
        "For other names, write `@name`.",
      );
    }
  }

  /** What a definition, a parameter, a response or a security scheme is called among the components. */
  newName(section: string, name: string): string {
    return this.#newNames.get(`${section} ${name}`) ?? name;
  }

  /** Copies these keys of a Swagger object, and its extensions. */
  keptOf(node: JsonObject, ...keys: string[]): JsonObject {
    const kept = Object.entries(node).filter(([key]) => keys.includes(key) || key.startsWith("x-"));
    return Object.fromEntries(kept.map(([key, value]) => [key, this.#copyOf(key, value)]));
  }

  #copyOf(key: string, value: Json): Json {
    if (key !== "security" || !Array.isArray(value))
      return /^x-(?!examples?$)/.test(key) ? this.#withMovedRefs(value) : structuredClone(value);
    return value.map((requirement) =>
      Object.fromEntries(
        Object.entries(requirement ?? {}).map(([name, scopes]) => [
          this.newName("securityDefinitions", name),
          structuredClone(scopes as Json),
        ]),
      ),
    );
  }

  #movedRef(ref: string): string {
    const [old = "", name, ...within] = fromLocalRef(ref) ?? [];
    const section = NEW_SECTIONS.get(old);
    return section && name !== undefined
      ? `#${encodeURI(toPointer(["components", section, this.newName(old, name), ...within]))}`
      : ref;
  }

  /** Updates the `$ref`s in an extension, since some, such as `x-ms-paths`, refer to definitions. */
  #withMovedRefs(value: Json): Json {
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) return value.map((item) => this.#withMovedRefs(item));
    return Object.fromEntries(
      Object.entries(value).map(([key, child]) => [
        key,
        key === "$ref" && typeof child === "string" ? this.#movedRef(child) : this.#withMovedRefs(child),
      ]),
    );
  }

  remark(path: Path, message: string, remedy: string): void {
    memo(this.remarks, message, () => ({ path, message, remedy }));
  }

  follow(node: Json | undefined, path: Path): Located {
    return dereference(this.swagger, node, path) ?? { node: {}, path };
  }

  /** The new name of what a `$ref` names in this section of the Swagger document. */
  nameIn(section: string, node: Json | undefined): string | undefined {
    const [top, name, deeper] = fromLocalRef(textAt(node, "$ref") ?? "") ?? [];
    return top === section && name !== undefined && deeper === undefined
      ? this.newName(section, name)
      : undefined;
  }

  /**
   * Converts a schema's `$ref`: `#/definitions/Pet` becomes `#/components/schemas/Pet`. A target elsewhere,
   * as in a response, gets a component of its own, since the conversion moves it.
   */
  schemaRef(ref: string): string {
    const path = fromLocalRef(ref);
    const node = path && valueAt(this.swagger, path);
    if (!path || path[0] === "definitions" || !isObject(node)) return this.#movedRef(ref);
    const word = path.findLast(
      (key) =>
        /^(?!(schema|items|responses|parameters|properties)$)[a-z][\w.-]*$/i.test(key) &&
        !OPERATION_KEYS.includes(key),
    );
    const name = memo(this.#movedNames, node, () =>
      this.#unique(word ?? inCase(`${path[1] ?? ""} schema`, "camel")),
    );
    this.movedSchemas.set(name, { node, path });
    return refTo({ section: "schemas", name });
  }
}
