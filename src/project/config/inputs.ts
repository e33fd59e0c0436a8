import { basename, dirname, join, relative, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { finding, type Staged } from "../../findings/finding.js";
import { respelling } from "../../findings/fix.js";
import { nearest } from "../../findings/nearest.js";
import type { Source, Span } from "../../findings/source.js";
import { createHost, type Host } from "../../io/host.js";
import { packagePath } from "../../io/package-folder.js";
import { namesOnDisk, readFromDisk } from "../../io/read.js";
import { FETCH_SUBMODULES, isInAbsentSubmodule } from "../../io/submodules.js";

/** A file that the user asked for by name. */
export interface Input {
  /** The absolute path. */
  readonly path: string;
  readonly role: "config" | "dictionary" | "overlay" | "ruleset" | "spec" | "file";
  /** The line of the config that names it. */
  readonly namedAt?: Span;
  readonly shipped?: boolean;
}

const BUILTIN = "builtin:";

function shippedOverlays(): string[] {
  return namesOnDisk(packagePath("overlays"))
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"))
    .sort();
}

/**
 * The input for an overlay's name, which is a path from `folder` or `builtin:NAME`. Throws for an unknown
 * built-in one.
 */
export function overlayInput(name: string, folder: string, namedAt?: Span): Input {
  if (!name.startsWith(BUILTIN)) return { path: resolve(folder, name), role: "overlay", namedAt };
  const names = shippedOverlays();
  const wanted = name.slice(BUILTIN.length);
  if (names.includes(wanted)) {
    return { path: packagePath("overlays", `${wanted}.yaml`), role: "overlay", shipped: true };
  }
  const meant = nearest(wanted, names);
  const remedy = meant ? `Did you mean ${BUILTIN}${meant}?` : `The shipped overlays are ${names.join(", ")}.`;
  throw missing(`No overlay named \`${wanted}\` is shipped.`, remedy, namedAt, [wanted, meant]);
}

/**
 * Puts the overlay of `--auth-overlay` in the list: in the place of one with the same file name, else of the
 * first one named `auth…`, else at the start.
 */
export function withAuthOverlay(overlays: readonly Input[], auth: Input): Input[] {
  const replaced =
    overlays.find(({ path }) => basename(path) === basename(auth.path)) ??
    overlays.find(({ path }) => /^auth(?![a-z])/.test(basename(path)));
  return replaced ? overlays.map((each) => (each === replaced ? auth : each)) : [auth, ...overlays];
}

/**
 * Reads an input file, and throws if it is missing or is not text. A file that is too large gives a finding
 * and no value.
 */
export async function readInput(
  input: Input,
  host: Host = createHost(),
): Promise<Staged<Source | undefined>> {
  const { path, role, shipped, namedAt } = input;
  const result = await (shipped ? readFromDisk : host.read)(path);
  const name = `${role} ${relative("", path) || "."}`;
  const [fault] = result.findings;
  if (result.value || fault?.code === "input-limit") return result;
  if (fault) throw new CannotRun(`Cannot read the ${name}.`, result.findings);
  if (isInAbsentSubmodule(path)) {
    throw missing(`The ${name} is in a submodule that is not checked out.`, FETCH_SUBMODULES, namedAt);
  }
  const neighbours = host.namesIn(dirname(path));
  if (neighbours.includes(basename(path))) {
    throw missing(
      `The ${name} is in the working tree, but not in what is read from git.`,
      "Add it with git add.",
      namedAt,
    );
  }
  if (role === "overlay" && shippedOverlays().includes(basename(path))) {
    throw missing(`The ${name} does not exist.`, `Did you mean ${BUILTIN}${basename(path)}?`, namedAt, [
      basename(path),
      BUILTIN + basename(path),
    ]);
  }
  const meant = nearest(basename(path), neighbours);
  const remedy =
    meant &&
    `Did you mean ${relative(namedAt ? dirname(namedAt.source.path) : "", join(dirname(path), meant))}?`;
  throw missing(`The ${name} does not exist.`, remedy, namedAt, [basename(path), meant]);
}

function missing(
  message: string,
  remedy: string | undefined,
  namedAt: Span | undefined,
  misspelling?: [written: string, meant: string | undefined],
): CannotRun {
  const fixes = namedAt && misspelling && respelling(namedAt, ...misspelling);
  if (namedAt) return new CannotRun(message, [finding("missing-file", namedAt, message, { remedy, fixes })]);
  return new CannotRun(remedy ? `${message} ${remedy}` : message);
}
