import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import type { CodeCache } from "./code-cache.js";

const OPENING = Buffer.from("(function (exports, require, module, __filename, __dirname) {");
const CLOSING = Buffer.from("\n})");

interface Chunk {
  readonly name: string;
  readonly source: Buffer;
  readonly script: Script;
  /** The commands whose functions the cached code holds. */
  readonly warmedBy: readonly string[];
  readonly module: { exports: object };
}

/** Runs the bundle's chunks as `require` would, but with V8's code cache, which Node 20 does not offer. */
export class ChunkLoader {
  readonly #chunks = new Map<string, Chunk>();

  constructor(
    private readonly cache: CodeCache,
    private readonly nodeRequire: NodeJS.Require,
  ) {}

  load(file: string): object {
    const loaded = this.#chunks.get(file);
    if (loaded) return loaded.module.exports;

    const chunk = this.#compile(file);
    this.#chunks.set(file, chunk);
    const folder = dirname(file);
    const require = (id: string): unknown =>
      /^\.\/[^/]+\.cjs$/.test(id) ? this.load(join(folder, id)) : this.nodeRequire(id);
    const { module } = chunk;
    const run = chunk.script.runInThisContext() as (...scope: unknown[]) => void;
    run(module.exports, Object.assign(require, this.nodeRequire), module, file, folder);
    return (module.exports = withPlainFunctions(module.exports));
  }

  /**
   * Saves V8's compiled code, after a command's work, since V8 compiles a function at its first call. It
   * saves only if a loaded chunk's cache does not yet cover this command.
   */
  saveCode(command: string): void {
    const chunks = [...this.#chunks.values()];
    if (chunks.every(({ warmedBy }) => warmedBy.includes(command))) return;
    for (const { name, source, script, warmedBy } of chunks) {
      this.cache.write(name, source, () => ({
        code: script.createCachedData(),
        warmedBy: [...new Set([...warmedBy, command])],
      }));
    }
    this.cache.prune();
  }

  #compile(file: string): Chunk {
    const name = basename(file, ".cjs");
    const source = Buffer.concat([OPENING, readFileSync(file), CLOSING]);
    const cached = this.cache.read(name, source);
    const script = new Script(source.toString("latin1"), {
      filename: file,
      columnOffset: -OPENING.length,
      cachedData: cached?.code,
    });
    const warmedBy = cached && !script.cachedDataRejected ? cached.warmedBy : [];
    return { name, source, script, warmedBy, module: { exports: {} } };
  }
}

/**
 * Copies a chunk's exports with functions as plain values. esbuild's getters keep V8 from inlining calls
 * across chunks.
 */
function withPlainFunctions(exports: object): object {
  const plain = {};
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(exports))) {
    const value: unknown = Reflect.get(exports, key);
    Object.defineProperty(plain, key, typeof value === "function" ? { value, enumerable: true } : property);
  }
  return plain;
}
