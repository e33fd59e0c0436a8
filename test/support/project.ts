import { buildProject, type PipelineOptions } from "../../src/project/pipeline/pipeline.js";
import { loadProject } from "../../src/project/project.js";
import { placeOf, readFrom, type Content } from "../overlay/support.js";

/** Builds a project that is only in memory. `api.ebnf` is its dictionary, and each other file an overlay. */
export async function built(
  files: Record<string, Content>,
  config = {},
  options: Partial<PipelineOptions> = {},
) {
  const overlays = Object.keys(files).filter((name) => /^[^.].*\.yaml$/.test(name));
  const all = { "ebnf-openapi.yaml": { dictionary: "api.ebnf", overlays, ...config }, ...files };
  const project = await loadProject({ cwd: "/project", read: readFrom(all) });
  const { value, findings } = await buildProject(project, { through: "merge", ...options });
  return {
    spec: value!,
    root: value?.root as any,
    schemas: (value?.root as any)?.components.schemas,
    findings,
    /** Each finding as `code file:line`. */
    labels: findings.map(({ code, span }) => `${code} ${placeOf(span)}`),
  };
}
