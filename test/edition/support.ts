import { exportCollection } from "../../src/postman/export.js";
import { applyBaseline } from "../../src/project/baseline/match.js";
import { buildAll } from "../../src/project/pipeline/build-all.js";
import { loadProject } from "../../src/project/project.js";
import { buildSite } from "../../src/site/site.js";
import { placeOf, readFrom } from "../overlay/support.js";

export const PUBLIC = { language: 2, editions: { public: {} } };
export const TWO_VERSIONS = { language: 2, versions: ["v1", "v2"], editions: { old: { version: "v1" } } };

/** Builds a project that is only in memory, or one of its editions. Each `.yaml` file is an overlay of the project, unless it starts with `own`. */
export async function buildOf(
  given: string | Record<string, any>,
  config: object,
  edition?: string,
  options = {},
) {
  const files = typeof given === "string" ? { "api.ebnf": given } : given;
  const overlays = Object.keys(files).filter((name) => /^(?!own).*\.yaml$/.test(name));
  const read = readFrom({ "ebnf-openapi.yaml": { dictionary: "api.ebnf", overlays, ...config }, ...files });
  const project = await loadProject({ cwd: "/project", read, edition });
  let model: any;
  const builds = await buildAll(project, {
    through: "merge",
    onDictionary: (each) => (model = each),
    ...options,
  });
  const { findings } = await applyBaseline(builds, project);
  const spec = builds[0].value!;
  const root: any = spec?.root;
  const pages = () => buildSite(model, spec).pages;
  return {
    root,
    schemas: root?.components.schemas,
    findings,
    labels: findings.map(({ code, span }) => `${code} ${placeOf(span)}`),
    dictionaryPage: () => pages()[1]!.body.text,
    /** All that is published: the spec, both pages without their scripts, and the collection. */
    async published() {
      const { value } = await exportCollection(spec, { tests: "contract", requests: "examples" });
      return JSON.stringify([root, pages().map(({ body }) => body), value]);
    },
  };
}

export const actions = (list: object[], more = {}) => ({
  overlay: "1.1.0",
  info: { title: "t", version: "1" },
  ...more,
  actions: list,
});
