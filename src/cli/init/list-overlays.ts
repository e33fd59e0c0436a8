import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { isRegularFile } from "../../io/read.js";
import { writeFiles } from "../../io/write.js";
import { withListItem } from "../../json/yaml/edit.js";

export function shippedName(copy: string): string {
  return `builtin:${posix.basename(copy, ".yaml")}`;
}

/** Adds copied overlays to an existing config's `overlays`. Returns `left` if the user must do that. */
export function listOverlays(config: string, copies: readonly string[]): "edited" | "unchanged" | "left" {
  const bytes = isRegularFile(config) ? readFileSync(config) : undefined;
  // Only UTF-8 is edited: a file in another encoding would change throughout when written back.
  const before = bytes && isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
  const text = copies.reduce(
    (each, copy) => each && withListItem(each, "overlays", copy, shippedName(copy)),
    before,
  );
  if (!text) return "left";
  if (text !== before) writeFiles([{ path: config, text }]);
  return text === before ? "unchanged" : "edited";
}
