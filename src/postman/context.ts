import { POSTMAN_CODES } from "../findings/codes/postman.js";
import type { Finding } from "../findings/finding.js";
import type { JsonObject } from "../json/json.js";
import { findingAt, type Spec } from "../json/origins.js";
import { toPointer, type Path } from "../json/pointer.js";
import { Discriminators } from "../schema/discriminator.js";
import { Sampler } from "../schema/sampling/sampler.js";
import { placeholderIn } from "./format.js";

/** The state that all steps of one Postman export share. */
export class ExportContext {
  readonly root: JsonObject;
  readonly requests: Sampler;
  readonly responses: Sampler;
  readonly discriminators: Discriminators;
  readonly #findings = new Map<string, Finding>();

  constructor(private readonly spec: Spec) {
    this.root = spec.root;
    this.requests = new Sampler(spec.root, "request");
    this.responses = new Sampler(spec.root, "response");
    this.discriminators = new Discriminators(spec.root);
  }

  get findings(): Finding[] {
    return [...this.#findings.values()];
  }

  /** Adds a finding. One on a part that many requests share is kept once. */
  report(code: keyof typeof POSTMAN_CODES, path: Path, message: string, remedy?: string): void {
    this.#findings.set(`${toPointer(path)} ${message}`, findingAt(this.spec, code, path, message, remedy));
  }

  /** Adds a note on a limit of Postman that does not keep the request from being sent. */
  note(path: Path, message: string, remedy?: string): void {
    const found = findingAt(this.spec, "postman-limit", path, message, remedy);
    this.#findings.set(`${toPointer(path)} ${message}`, { ...found, severity: "info" });
  }

  /** Reports a `{{name}}` that Postman would replace, in a place that has no way to escape it. */
  checkPlaceholders(path: Path, place: string, text: string): void {
    const found = placeholderIn(text);
    if (found === undefined) return;
    const message = `Postman will replace ${found} in ${place} if it knows a variable of that name.`;
    this.report("postman-limit", path, message, "Reword the example, unless that is what it means.");
  }
}
