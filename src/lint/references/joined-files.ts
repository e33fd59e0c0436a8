import { memo } from "../../json/collections.js";
import { holdsBigInteger, type Json, type JsonObject } from "../../json/json.js";
import type { Spec, Traced } from "../../json/origins.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import { addressOf, withFileName, type Files } from "../../spec/bundle/files.js";
import { locateInFile, namesText } from "../../spec/bundle/locate.js";
import { resolveIdentifier } from "../../spec/identifiers.js";
import type { UnbundledSpec } from "../../spec/load.js";
import { isLocal } from "../../spec/references.js";
import { BigIntegers } from "./big-integers.js";
import { OTHER_FILES, refObjectsIn, type RefObject } from "./graph.js";
import { plainCopy } from "./plain-copy.js";

export interface PlaceInFile {
  readonly file: Traced;
  readonly path: Path;
}

const addressOfFile = ({ origins }: Traced): string => origins.root.source.path;

/**
 * A spec's files as one document in which every `$ref` is local. Unlike a bundle, it leaves the first file's
 * shape as written, and follows a `$ref` wherever it stands, as Spectral does.
 */
export class JoinedFiles {
  /** The first file, with the others in a list under the hidden key `OTHER_FILES`. */
  readonly root: JsonObject;
  /** The first file, as a rule with `resolved: false` sees it. */
  readonly unresolved: JsonObject;
  readonly others: Traced[] = [];
  readonly bigIntegers: BigIntegers;
  readonly #copies: Json[] = [];
  readonly #indexes = new Map<string, number>();

  private constructor(
    readonly bundle: Spec,
    readonly first: Spec,
    { needsCopy, isFile }: { needsCopy: boolean; isFile: boolean },
  ) {
    this.bigIntegers = new BigIntegers(holdsBigInteger(bundle.root) ? bundle.root : null);
    const copy = (): JsonObject =>
      plainCopy(first.root, this.bigIntegers, isFile ? first.origins : undefined) as JsonObject;
    const isAlone = first === bundle;
    this.unresolved = needsCopy || !isAlone || !this.bigIntegers.isEmpty ? copy() : { ...first.root };
    this.root = isAlone
      ? this.unresolved
      : Object.defineProperty(copy(), OTHER_FILES, { value: this.#copies });
  }

  static async of(
    bundle: Spec,
    options: { needsCopy: boolean; isFile: boolean; unbundled?: UnbundledSpec },
  ): Promise<JoinedFiles> {
    const joined = new JoinedFiles(bundle, options.unbundled?.first ?? bundle, options);
    if (options.unbundled) await joined.#join(options.unbundled.files);
    return joined;
  }

  /**
   * Makes each `$ref` to another file local. A `$ref` that names nothing stays, and the spec's loader reports
   * it.
   */
  async #join(files: Files): Promise<void> {
    const pending = new Map<RefObject, Traced>(refObjectsIn(this.root).map((each) => [each, this.first]));
    const answers = new Map<string, string>();
    for (const [reference, file] of pending) {
      const [ref, from] = [reference.$ref, addressOfFile(file)];
      if (file === this.first && (isLocal(ref) || resolveIdentifier(this.root, ref, []))) continue;
      const question = `${addressOf(ref, from)}${ref.replace(/^[^#]*#?/, "#")}`;
      if (!answers.has(question)) {
        const local = await this.#take(reference, file, files, pending);
        if (local !== undefined) answers.set(question, local);
      }
      reference.$ref = answers.get(question) ?? withFileName(ref, from);
    }
  }

  /**
   * Adds the file that a `$ref` names, queues the `$ref`s within the named part, and returns the local `$ref`
   * to it.
   */
  async #take(
    holder: RefObject,
    from: Traced,
    files: Files,
    pending: Map<RefObject, Traced>,
  ): Promise<string | undefined> {
    const ref = holder.$ref;
    const firstAddress = addressOfFile(this.first);
    if (addressOf(ref, addressOfFile(from)) === firstAddress) return ref.replace(/^[^#]*#?/, "#");
    const reference = { holder, key: "$ref", ref, place: "other", path: [] } as const;
    const { value: part } = await locateInFile(reference, from.origins.root, files);
    const file = part && (await files.open(part.address, namesText(reference))).document;
    if (!file) return undefined;
    const asRef = (path: Path): string => `#${toPointer(path).replaceAll("%", "%25")}`;
    if (part.address === firstAddress) return asRef(part.keys);
    const index = memo(this.#indexes, part.address, () => {
      this.#copies.push(plainCopy(file.root, this.bigIntegers, file.origins));
      return this.others.push(file) - 1;
    });
    for (const inner of refObjectsIn(valueAt(this.#copies[index], part.keys) ?? null))
      pending.set(inner, file);
    return asRef([OTHER_FILES, index, ...part.keys]);
  }

  /** Turns a path in the joined `root` into a file and a path within that file. */
  placeOf(path: Path): PlaceInFile {
    const other = path[0] === OTHER_FILES ? this.others[Number(path[1])] : undefined;
    return other ? { file: other, path: path.slice(2) } : { file: this.first, path };
  }
}
