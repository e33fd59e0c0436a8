// Writes an imported project's overlays. Examples and extensions get their own, or their bulk would hide the
// few actions that change what a rule says.
import { isObject, type JsonObject } from "../../json/json.js";
import { writeDocument } from "../../json/write.js";
import { YIELD_KEY } from "../../overlay/actions/apply-actions.js";
import { holdsNames, placeAt } from "../../spec/places.js";
import { withoutKeys } from "../schemas/merge.js";
import type { ActionGroup } from "./actions.js";
import type { Mend } from "./changes.js";

/** The title of each overlay that `import` writes, in the order in which they run. */
const TITLES = {
  examples: "The examples that no annotation holds",
  extensions: "The extensions that no annotation holds",
  imported: "What the dictionary does not say",
};
export type OverlayName = keyof typeof TITLES;

function overlayOfKey(key: string | number | undefined): OverlayName {
  if (key === "example" || key === "examples") return "examples";
  return String(key).startsWith("x-") && key !== "x-webhooks" ? "extensions" : "imported";
}

/** Splits a correction among the overlays for examples, for extensions and for everything else. */
export function partsOfMend(mend: Mend): [OverlayName, Mend][] {
  const { path, keys, removals, update = {}, isRestated } = mend;
  if (placeAt(path).startsWith("example")) return [["examples", mend]];
  if (isRestated || !isObject(update) || holdsNames(placeAt(path)) || placeAt(path) === "parameters")
    return [["imported", mend]];
  const names = new Set(keys.map(overlayOfKey));
  if (names.size === 1) return Array.from(names, (name) => [name, mend]);
  for (const key of [...Object.keys(update), ...removals.map(([first]) => first)])
    names.add(overlayOfKey(key));
  return Array.from(names, (name) => {
    const own = withoutKeys(update, (key) => overlayOfKey(key) !== name);
    const part = {
      path,
      keys: keys.filter((key) => overlayOfKey(key) === name),
      removals: removals.filter(([key]) => overlayOfKey(key) === name),
    };
    return [name, Object.keys(own).length > 0 ? { ...part, update: own } : part];
  });
}

export function overlayHead(name: OverlayName): JsonObject {
  return { overlay: "1.1.0", info: { title: TITLES[name], version: "1.0.0" }, [YIELD_KEY]: true };
}

/** The text of each overlay that has actions, by its file's path. */
export function overlayFiles(groups: ReadonlyMap<OverlayName, readonly ActionGroup[]>): Map<string, string> {
  const files = new Map<string, string>();
  for (const name of Object.keys(TITLES) as OverlayName[]) {
    const parts = (groups.get(name) ?? []).map(({ reason, actions }) =>
      `# ${reason.replace(/[^ -~]/g, "?")}\n${writeDocument([...actions], "yaml")}`.replace(
        /(?<=^|\n)(?=[^\n])/g,
        "  ",
      ),
    );
    if (parts.length > 0)
      files.set(
        `overlays/${name}.yaml`,
        `${writeDocument(overlayHead(name), "yaml")}actions:\n${parts.join("\n")}`,
      );
  }
  return files;
}
