import { timeInTurn } from "./measure.js";
import { buildJob, inFolder } from "./project.js";

export const MAX_GROWTH = 12;

function withJob({ dictionary, overlay, exits }, size, use) {
  const files = { "api.ebnf": dictionary(size), ...(overlay && { "more.yaml": overlay(size) }) };
  const flags = overlay ? ["--overlay", "more.yaml"] : [];
  return inFolder(files, (folder) => use({ ...buildJob(folder, "openapi.yaml", ...flags), exits }));
}

/** Times our build of one shape of input, at a tenth of its size and at the whole. */
export function scaling(shape, rounds) {
  const [small, large] = withJob(shape, shape.size / 10, (tenth) =>
    withJob(shape, shape.size, (whole) => timeInTurn([tenth, whole], rounds)),
  );
  const growth = large.seconds / small.seconds;
  return { name: shape.name, size: shape.size, small, large, growth, holds: growth <= MAX_GROWTH };
}
