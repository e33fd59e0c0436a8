// Ajv's verdicts on the schemas of many specs. Compiling a schema costs far more than running it,
// so one that an earlier version or dictionary had too, with all that it refers to, is compiled once.
import { memo } from "../../../src/json/collections.js";
import { forAjv, stockAjv } from "../../support/compile.js";

const REFERENCE = /"\$ref":"#\/components\/schemas\/([^"/]+)/g;

/** Ajv never lets go of what it has compiled, so a long run takes a new one now and then. */
const MOST_KEPT = 2000;

export class Judge {
  #ajv = this.#newAjv();
  /** The id that Ajv knows a schema by, for its text and that of each schema within its reach. */
  #ids = new Map<string, string>();

  /** For a component and a value, gives the verdict of each spec. */
  of(roots: any[]) {
    if (this.#ids.size > MOST_KEPT) [this.#ajv, this.#ids] = [this.#newAjv(), new Map()];
    const specs = roots.map((root) => this.#add(root));
    return (component: string, value: unknown): boolean[] => {
      const verdicts = new Map<string, boolean>();
      return specs
        .map((ids) => ids.get(component)!)
        .map((id) => memo(verdicts, id, () => this.#ajv.getSchema(id)!(value) as boolean));
    };
  }

  #newAjv() {
    const ajv = stockAjv();
    // Tracking for `unevaluated*` and `$dynamicRef` makes `anyOf` try every branch. `#add` refuses both.
    ajv.opts.unevaluated = ajv.opts.dynamicRef = false;
    return ajv;
  }

  #add({ openapi, components }): Map<string, string> {
    const { schemas } = forAjv({ openapi, schemas: components.schemas });
    const texts = new Map(Object.keys(schemas).map((name) => [name, JSON.stringify(schemas[name])]));
    const ids = new Map<string, string>();
    const fresh: string[] = [];
    for (const name of texts.keys()) {
      const reach = new Set([name]);
      for (const one of reach)
        for (const [, target] of texts.get(one)!.matchAll(REFERENCE)) reach.add(target!);
      const key = Array.from(reach, (one) => `${one} ${texts.get(one)}`).join("\n");
      if (/"(unevaluated|\$dynamic)/.test(key)) throw new Error(`Ajv is not set up for ${key}`);
      if (!this.#ids.has(key)) fresh.push(name);
      ids.set(
        name,
        memo(this.#ids, key, () => `s${this.#ids.size}`),
      );
    }
    for (const name of fresh) {
      const text = texts.get(name)!.replace(REFERENCE, (_, target) => `"$ref":"${ids.get(target)}#`);
      this.#ajv.addSchema(JSON.parse(text), ids.get(name));
    }
    return ids;
  }
}
