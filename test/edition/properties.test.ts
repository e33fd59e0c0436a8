import { expect, test } from "vitest";
import { seededIntegers } from "../../src/schema/sampling/random.js";
import { modelFor, randomModel, textOf, VERSIONS } from "./random-dictionary.js";
import { actions, buildOf } from "./support.js";

const RUNS = Number(process.env.RUNS ?? 25);
const namesIn = (text: string) => new Set(text.toLowerCase().match(/zq\d+x/g));

/** What clients must send and may receive: no examples, no marks, and shared parts written out. */
function contractOf(root: any) {
  const isNoise = (key: string) => ["examples", "x-internal"].includes(key);
  const clean = (node: any): any => {
    if (typeof node !== "object" || node === null) return node;
    if (Array.isArray(node)) return node.map(clean);
    const [, section, name] = /^#\/components\/(?!schemas)(\w+)\/(.+)/.exec(node.$ref ?? "") ?? [];
    const copy = Object.fromEntries(
      Object.entries(name ? root.components[section!][name] : node).flatMap(([key, child]) =>
        isNoise(key) ? [] : [[key, clean(child)]],
      ),
    );
    // In 3.0 a reference with an extension beside it is wrapped.
    return Object.keys(copy).join() === "allOf" && copy.allOf.length === 1 && copy.allOf[0].$ref
      ? copy.allOf[0]
      : copy;
  };
  return clean({ paths: root.paths, schemas: root.components.schemas, tags: root.tags });
}

/** Overlays that say something about every operation, schema and field of the project. */
function overlaysFor(root: any) {
  const mapped = (map: object, make: (value: any, key: string) => unknown) =>
    Object.fromEntries(Object.entries(map).map(([key, value]) => [key, make(value, key)]));
  const schemas = mapped(root.components.schemas, ({ properties, required, enum: values }) => ({
    required,
    enum: values,
    properties: properties && mapped(properties, () => ({ "x-a": 1 })),
  }));
  const targets = Object.entries<any>(root.paths).flatMap(([route, item]) =>
    (item.get ?? item.post).parameters.map(({ name }, at) => ({
      target: `$.paths['${route}'].*.parameters[${at}]`,
      update: { description: `For ${name}.` },
    })),
  );
  return {
    "a.yaml": JSON.parse(
      JSON.stringify({ paths: root.paths, tags: root.tags, components: { schemas } }, (key, value) =>
        /^(summary|description|requestBody)$/.test(key) ? undefined : value,
      ),
    ),
    "b.yaml": actions(targets),
  };
}

test(
  "an edition is the dictionary with its hidden parts deleted, and has none of their names",
  { timeout: 0 },
  async () => {
    let hiddenNames = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const next = seededIntegers(`edition ${seed}`);
      const model = randomModel((count) => next(0, count - 1));
      const view = {
        version: VERSIONS[next(0, 2)]!,
        audiences: [[], ["partner"], ["internal"]][next(0, 2)]!,
      };
      const [text, wanted] = [textOf(model, true), textOf(modelFor(model, view), false)];
      const settings = {
        language: next(1, 2),
        openapi: ["3.0", "3.1"][next(0, 1)],
        severity: { "edition-unusable": "off" },
      };
      const config = { ...settings, versions: VERSIONS, editions: { e: view } };
      const about = `seed ${seed}, ${JSON.stringify([view, settings])}\n${text}`;

      const plain = { plainForms: true };
      const [edition, oracle] = [
        await buildOf(text, config, "e", plain),
        await buildOf(wanted, settings, undefined, plain),
      ];
      expect(
        edition.findings.filter(({ severity }) => severity === "error"),
        about,
      ).toEqual([]);
      expect(contractOf(edition.root), about).toEqual(contractOf(oracle.root));

      const files = {
        "api.ebnf": text,
        ...overlaysFor((await buildOf(text, config, undefined, plain)).root),
      };
      const overlaid = await buildOf(files, config, "e");
      expect(
        overlaid.labels.filter((label) => /^(overlay-(?!no-effect)|unresolved)/.test(label)),
        about,
      ).toEqual([]);
      const [shown, published] = [namesIn(wanted), namesIn(await overlaid.published())];
      expect(
        [...published].filter((name) => !shown.has(name)),
        about,
      ).toEqual([]);
      hiddenNames += namesIn(text).size - shown.size;
    }
    if (process.env.RUNS) console.log({ hiddenNames });
    expect(hiddenNames).toBeGreaterThan(5 * RUNS);
  },
);
