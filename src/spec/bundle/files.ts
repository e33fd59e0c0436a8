import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Finding } from "../../findings/finding.js";
import { isUrl, lineSpan } from "../../findings/source.js";
import type { Host } from "../../io/host.js";
import { Origins, type Traced } from "../../json/origins.js";
import { readDocument } from "../../json/read.js";

/** A file's content, or why there is none: findings, or a `refusal` that completes "The reference …". */
export interface File {
  readonly document?: Traced;
  readonly refusal?: string;
  readonly findings: readonly Finding[];
}

/** The absolute path or URL of the file that `ref` names in the file `from`; empty if it is neither. */
export function addressOf(ref: string, from: string): string {
  const file = ref.replace(/#.*/s, "");
  if (file === "") return from;
  if (isUrl(from) || isUrl(file)) {
    const base = isUrl(from) ? from : undefined;
    const url = URL.canParse(file, base) ? new URL(file, base).href : "";
    // A file that was fetched may refer only to URLs, and never to a file of this machine.
    return isUrl(url) ? url : "";
  }
  try {
    return /^file:/i.test(file) ? fileURLToPath(file) : resolve(dirname(from), decodeURIComponent(file));
  } catch {
    // A name that cannot be decoded is read as written, since people leave a lone `%` unescaped.
    return resolve(dirname(from), file);
  }
}

/**
 * Turns a local `#/…` reference in the file `from` into one that names that file. Other references stay as
 * they are.
 */
export function withFileName(ref: string, from: string): string {
  if (!ref.startsWith("#")) return ref;
  return isUrl(from) ? from + ref : `./${encodeURIComponent(basename(from))}${ref}`;
}

/** Reads the files that `$ref`s name, each once, and records their source positions. */
export class Files {
  readonly #files = new Map<string, File>();

  constructor(
    private readonly origins: Origins,
    private readonly host: Host,
  ) {}

  mayOpen(address: string): boolean {
    return this.host.fetch !== undefined || !isUrl(address);
  }

  /** Reads and parses a file, once. With `asText`, the document is the file's whole text as one string. */
  async open(address: string, asText = false): Promise<File> {
    const key = `${asText} ${address}`;
    const file = this.#files.get(key) ?? (await this.#load(address, asText));
    this.#files.set(key, file);
    return file;
  }

  async #load(address: string, asText: boolean): Promise<File> {
    if (address === "" || address.includes("\0") || !this.mayOpen(address)) {
      return { refusal: "is not an address that can be read", findings: [] };
    }
    const read = await ((isUrl(address) && this.host.fetch) || this.host.read)(address);
    if (typeof read === "number") return { refusal: `gets the answer ${read} from its server`, findings: [] };
    if (!read.value && read.findings.length === 0) {
      return { refusal: "names a file that does not exist", findings: [] };
    }
    if (read.value && asText) {
      const origins = new Origins(lineSpan(read.value, 0));
      return { document: { root: read.value.text, origins }, findings: read.findings };
    }
    const { value: document, findings = [] } = read.value ? readDocument(read.value) : {};
    if (document) this.origins.absorb(document.origins);
    return { document, findings: [...read.findings, ...findings] };
  }
}
