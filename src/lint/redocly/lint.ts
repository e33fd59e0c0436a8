import {
  lintDocument,
  Source as RedoclySource,
  type Config,
  type NormalizedProblem,
} from "@redocly/openapi-core";
import { messageOf } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import { withPlainNumbers } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { fromPointer, type Path } from "../../json/pointer.js";
import type { Place } from "../../spec/places.js";
import { placeInLint } from "../data-matches.js";
import type { LinterSettings } from "../lint.js";
import { BigIntegers } from "../references/big-integers.js";
import { bundledPath } from "../references/bundled-paths.js";
import { isDictionary } from "../remedies.js";
import { hasPlugins, loadRedoclyConfig, type RedoclyChoice } from "./config.js";
import { HostResolver } from "./resolver.js";

type Settings = Pick<LinterSettings, "documentPath" | "host" | "unbundled" | "onRules" | "usedSchemas">;

/** Lints with Redocly's rules, each finding at its source line. Throws CannotRun for a broken config. */
export async function lintWithRedocly(
  spec: Spec,
  choice: RedoclyChoice,
  settings: Settings,
): Promise<Finding[]> {
  const { documentPath, host, unbundled } = settings;
  if (host.skipScript && (await hasPlugins(choice, new HostResolver(host)))) {
    host.skipScript(choice.namedAt);
    return [];
  }
  const externalRefResolver = new HostResolver(host);
  const { value: config, findings: warnings } = await loadRedoclyConfig(
    choice,
    documentPath,
    externalRefResolver,
  );
  settings.onRules?.(ruleNames(config));
  const first = unbundled?.first ?? spec;
  // Redocly gets a copy, since its preprocessors may change it. The copy is cached under the spec's path,
  // because other files may refer to that path before a built spec is written there.
  const document = {
    source: new RedoclySource(documentPath, ""),
    parsed: withPlainNumbers(first.root, new BigIntegers(first.root).floatFor),
  };
  externalRefResolver.cache.set(documentPath, Promise.resolve(document));
  let problems: NormalizedProblem[];
  try {
    problems = await lintDocument({ document, config, externalRefResolver });
  } catch (error) {
    if (!(
      "openapi" in spec.root ||
      "swagger" in spec.root ||
      "asyncapi" in spec.root ||
      "arazzo" in spec.root
    )) {
      const message = "Redocly's rules are not for this kind of file.";
      return [{ code: "unrecognized-format", severity: "warn", message, span: spec.origins.root, path: [] }];
    }
    return [finding("rule-failed", spec.origins.root, `Redocly's rules failed: ${messageOf(error)}`)];
  }

  const findings = [...warnings];
  for (const { ruleId, severity, message, suggest, reference, location, ignored } of problems) {
    if (ignored) continue;
    const address = location[0]?.source.absoluteRef ?? documentPath;
    const other = address === documentPath ? undefined : (await unbundled?.files.open(address))?.document;
    const { root, origins } = other ?? first;
    const path = fromPointer((location[0]?.pointer ?? "").replace(/^#\/$/, ""));
    const span = origins.at(root, path);
    if (isDictionary(span.source, settings.usedSchemas !== undefined) && misreadsCompiler(ruleId, path))
      continue;
    findings.push({
      code: ruleId,
      severity: severity === "error" ? "error" : "warn",
      message,
      remedy:
        suggest.length > 0 ? `Did you mean ${suggest.map((each) => `\`${each}\``).join(" or ")}?` : undefined,
      span,
      path: other ? bundledPath(spec, other, path) : path,
      rule: { description: `Redocly's rule ${ruleId}.`, url: reference },
    });
  }
  return findings;
}

/**
 * Whether a Redocly finding is false for compiled output: Redocly takes a `$ref` in an example for a
 * reference, and does not look outside a `not` for the property that the `not` requires.
 */
function misreadsCompiler(rule: string, path: Path): boolean {
  if (rule === "no-required-schema-properties-undefined") return path.includes("not");
  return /-refs?\b/.test(rule) && path.reduce<Place>(placeInLint, "root") === "data";
}

function ruleNames(config: Config): string[] {
  const known = (["oas2", "oas3"] as const).flatMap(
    (version) => config.getRulesForSpecVersion(version) as object[],
  );
  const configured = Object.values(config.rules);
  const assertions = configured.flatMap(
    ({ assertions: each }) => (Array.isArray(each) ? each : []) as { assertionId: string }[],
  );
  return [
    ...[...known, ...configured].flatMap(Object.keys),
    ...assertions.map(({ assertionId }) => assertionId),
  ];
}
