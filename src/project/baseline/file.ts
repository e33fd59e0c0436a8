import { join } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import type { Span } from "../../findings/source.js";
import { getOwn, type JsonObject } from "../../json/json.js";
import { readDocument } from "../../json/read.js";
import { fitShape, shapeFindings, type Shape } from "../../json/shape.js";
import { writeDocument } from "../../json/write.js";
import { BASELINE_NAME, type Project } from "../project.js";

const FORMAT_VERSION = 1;
const HEADER =
  "# Known findings, which build and lint pass over. Written by: ebnf-openapi lint --update-baseline\n";

/** What identifies a finding in the baseline. It has no line number, so that it survives edits. */
export interface Identity {
  /** The linted OpenAPI file, relative to the project's folder. Undefined for the project itself. */
  readonly spec?: string;
  readonly code: string;
  readonly pointer?: string;
  /** In place of a pointer, for a finding about no part of the spec: the source text that it marks. */
  readonly text?: string;
}

export interface BaselineEntry extends Identity {
  /** How many findings have this identity. */
  readonly count: number;
}

export interface WrittenEntry extends BaselineEntry {
  readonly span: Span;
}

const TEXT: Shape = { type: "string" };
const SHAPE: Shape = {
  type: "object",
  required: ["version"],
  additionalProperties: false,
  properties: {
    version: { type: "number" },
    findings: {
      type: "array",
      items: {
        type: "object",
        required: ["code"],
        additionalProperties: false,
        properties: { spec: TEXT, code: TEXT, pointer: TEXT, text: TEXT, count: { type: "number" } },
      },
    },
  },
};

export function baselinePath({ folder }: Project): string {
  return join(folder, BASELINE_NAME);
}

export function keyOf({ spec, code, pointer, text }: Identity): string {
  return JSON.stringify([spec ?? "", code, pointer ?? "", text ?? ""]);
}

export async function readBaseline(project: Project): Promise<WrittenEntry[]> {
  const refusal = `${BASELINE_NAME} is not a valid baseline.`;
  const file = await project.host.read(baselinePath(project));
  const { value, findings } = file.value ? readDocument(file.value) : { ...file, value: undefined };
  if (!value && findings.length > 0) throw new CannotRun(refusal, findings);
  if (!value || value.root === null) return [];

  const { root, origins } = value;
  const version = getOwn(root, "version") ?? FORMAT_VERSION;
  const message = `This release reads format ${FORMAT_VERSION} of the baseline, not ${String(version)}.`;
  const faults =
    version === FORMAT_VERSION
      ? fitShape(root, SHAPE)
      : [{ path: ["version"], message, remedy: "Upgrade ebnf-openapi." }];
  if (faults.length > 0) throw new CannotRun(refusal, shapeFindings("baseline-invalid", value, faults));
  const entries = (getOwn(root, "findings") ?? []) as (JsonObject & Identity & { count?: number })[];
  return entries.map((entry, index) => ({
    count: 1,
    ...entry,
    span: origins.at(root, ["findings", index, "code"]),
  }));
}

/** The text of a baseline file. Entries are sorted, so that the file changes only where the findings do. */
export function baselineText(entries: readonly BaselineEntry[]): string {
  const findings = entries
    .map((entry) => ({ entry, key: keyOf(entry) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ entry: { spec, code, pointer, text, count } }) => ({
      ...(spec !== undefined && { spec }),
      code,
      ...(pointer !== undefined && { pointer }),
      ...(text !== undefined && { text }),
      ...(count > 1 && { count }),
    }));
  return HEADER + writeDocument({ version: FORMAT_VERSION, findings }, "yaml");
}
