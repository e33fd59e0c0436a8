// Builds an imported project, and compares the result with the spec that it came from.
import { diffSpecs } from "../../diff/diff.js";
import { CannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import type { Mend } from "../../import/overlay/changes.js";
import { mendsToMatch } from "../../import/overlay/compare.js";
import { PlainForms } from "../../import/schemas/plain-forms.js";
import { timed } from "../../io/timing.js";
import type { Spec } from "../../json/origins.js";
import { breaksSpec } from "../config/severity.js";
import type { Project } from "../project.js";
import { buildProject } from "./pipeline.js";
import { lintStage } from "./stages.js";

export interface ImportCheck {
  /** The findings of the build that the import did not cause. They go into the new project's baseline. */
  readonly inherited: readonly Finding[];
  /** The errors of the build that the original spec does not have. */
  readonly caused: readonly Finding[];
  /** The differences from the original spec that the import's own comparison finds after the overlays. */
  readonly differences: readonly Mend[];
  /**
   * The breaking changes that `diff` finds between the original spec and the build. It is an independent
   * check.
   */
  readonly changes: readonly Finding[];
}

interface Sources {
  /** The spec as it was read, which may be Swagger 2.0. */
  readonly given: Spec;
  /** The same spec as OpenAPI 3. */
  readonly source: Spec;
  readonly forms: PlainForms;
}

/**
 * A finding's rule without its `oas2-` or `oas3-` prefix. Errors are compared by rule, since the import moves
 * parts.
 */
function kindOf({ code }: Finding): string {
  return code.replace(/^oas[23]-/, "");
}

async function causedErrors(
  findings: readonly Finding[],
  given: Spec,
  project: Project,
): Promise<Set<Finding>> {
  // Errors in examples are left out: the import copies examples, so a wrong one was wrong in the original
  // too.
  const errors = findings.filter(
    ({ severity, code }) => severity === "error" && !/valid-\w+-example$/.test(code),
  );
  if (errors.length === 0) return new Set();

  const own = await lintStage(given, project, { documentPath: project.output });
  const known = new Set(own.map(kindOf));
  return new Set(errors.filter((found) => !known.has(kindOf(found))));
}

export async function checkImport(
  project: Project,
  { given, source, forms }: Sources,
  onStep: (step: "build" | "check") => void,
): Promise<ImportCheck> {
  onStep("build");
  let differences: Mend[] = [];
  const onMerged = ({ root }: Spec): void => void (differences = mendsToMatch(forms, root));
  const { value: built, findings } = await buildProject(project, { through: "lint", onMerged });
  if (!built)
    throw new CannotRun(
      "The project that was made of this spec does not build, so nothing was written.",
      findings.filter(breaksSpec),
    );
  onStep("check");
  const changes = await timed("diff", () =>
    diffSpecs(source, built).filter(({ severity }) => severity === "error"),
  );
  const caused = await causedErrors(findings, given, project);
  return {
    inherited: findings.filter((found) => !caused.has(found)),
    caused: [...caused],
    differences,
    changes,
  };
}
