import { createHash } from "node:crypto";

export function digest(...parts: string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

/** A UUID that depends on `parts` alone, so that every export gives the same one. */
export function stableId(...parts: string[]): string {
  return digest(...parts).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

/** A name from the spec, made fit to stand in `{{ }}` and on a command line. */
export function variableName(name: string): string {
  return name.replace(/[^\p{L}\p{N}_-]+/gu, "_") || "_";
}
