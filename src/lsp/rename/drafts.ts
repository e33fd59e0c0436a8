import { formatDictionary } from "../../dictionary/printer/format.js";
import type { Source } from "../../findings/source.js";
import type { ReadSource } from "../../io/host.js";
import { realPath } from "../../io/links.js";
import { groupBy } from "../../json/collections.js";
import { refTo } from "../../spec/components.js";
import { applyReplacements, changesTo, type Replacement } from "../changes.js";
import { componentMentions } from "../component-mentions.js";

/** The new name of each component that a rename changes, by its old `$ref`. */
export type NewComponentNames = ReadonlyMap<string, string>;

/** The files as they would be after the rename. Of projects that share a file, the first to edit it wins. */
export class Drafts {
  /** The edited files, by real path. */
  readonly #files = new Map<string, { source: Source; text: string }>();

  constructor(private readonly original: ReadSource) {}

  get paths(): string[] {
    return [...this.#files.keys()];
  }

  get replacements(): Replacement[] {
    return [...this.#files.values()].flatMap(({ source, text }) => changesTo(source, text));
  }

  readonly edited = (source: Source): Source => {
    const text = this.#files.get(realPath(source.path))?.text;
    return text === undefined ? source : { ...source, text };
  };

  readonly read: ReadSource = async (path) => {
    const { value, findings } = await this.original(path);
    return { value: value && this.edited(value), findings };
  };

  set(source: Source, text: string): void {
    const path = realPath(source.path);
    if (text !== source.text && !this.#files.has(path)) this.#files.set(path, { source, text });
  }

  /**
   * Applies edits to dictionaries. One that was formatted is formatted again, since a new name may move each
   * `=`.
   */
  editDictionaries(replacements: readonly Replacement[]): void {
    for (const [source, own] of groupBy(replacements, ({ span }) => span.source)) {
      const text = applyReplacements(
        source,
        own.toSorted((a, b) => a.span.end - b.span.end),
      );
      const wasFormatted = formatDictionary(source).value === source.text;
      this.set(source, wasFormatted ? formatDictionary({ ...source, text }).value : text);
    }
  }

  renameComponentsIn(source: Source, names: NewComponentNames, isSpec?: (file: string) => boolean): void {
    if (names.size === 0) return;
    const replacements = componentMentions(source, isSpec).flatMap((mention) => {
      const text = names.get(refTo(mention));
      return text === undefined ? [] : { span: mention.span, text };
    });
    const distinct = new Map(replacements.map((one) => [one.span.start, one]));
    this.set(source, applyReplacements(source, [...distinct.values()]));
  }
}
