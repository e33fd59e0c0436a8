import { getOwn, isObject, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { webhooksKey } from "../../spec/version.js";
import type { Editor } from "./editor.js";
import { Merger } from "./merger.js";
import { checkNewOperations } from "./new-operations.js";
import { looseSlot, slotBelow } from "./slot.js";

/** Merges a fragment, whose origins the spec has absorbed, and uses it up. */
export function applyFragment(editor: Editor, fragment: JsonObject, origin: Origin): void {
  const root = looseSlot("root", editor.spec.root);
  const merger = new Merger(editor, { fragment });
  const describesItself = "openapi" in fragment;
  for (const [key, patch] of Object.entries(fragment)) {
    if (key === "openapi") continue;
    const slot = slotBelow(root, /^(?:x-)?webhooks$/.test(key) ? webhooksKey(editor.version) : key);
    const keyOrigin = editor.spec.origins.own(fragment, key) ?? origin;
    if (key === "info" && describesItself) {
      if (isObject(patch)) for (const own of ["title", "version"]) Reflect.deleteProperty(patch, own);
      new Merger(editor, { fillOnly: true }).merge(slot, patch, keyOrigin);
    } else if (key !== "jsonSchemaDialect" || editor.version === "3.1") merger.merge(slot, patch, keyOrigin);
  }
  merger.finish();
  checkNewOperations(editor, merger.addedOperations);
}

/** An Overlay document that lacks its first line would be merged into the spec as it stands. */
export function looksLikeActions(fragment: JsonObject): boolean {
  return getOwn(getOwn(fragment.actions, 0), "target") !== undefined;
}
