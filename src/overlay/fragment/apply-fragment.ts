import { joined, quoted } from "../../findings/wording.js";
import { getOwn, isObject, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { valueAt } from "../../json/pointer.js";
import { formsOf } from "../../spec/components.js";
import { webhooksKey } from "../../spec/version.js";
import type { Editor } from "./editor.js";
import { Merger } from "./merger.js";
import { checkNewOperations } from "./new-operations.js";
import { looseSlot, slotBelow } from "./slot.js";

/**
 * Merges a fragment (a partial OpenAPI document) into the spec, and consumes it. The spec's origins must
 * already hold the source lines of the fragment's parts.
 */
export function applyFragment(editor: Editor, fragment: JsonObject, origin: Origin): void {
  const root = looseSlot("root", editor.spec.root);
  const merger = new Merger(editor, { fragment });
  const describesItself = "openapi" in fragment;
  checkNewComponents(editor, fragment, origin);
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

/**
 * Reports a response that a fragment adds under a rule's name, where the spec has one response for each of
 * that rule's statuses.
 */
function checkNewComponents(editor: Editor, fragment: JsonObject, origin: Origin): void {
  const { root, origins } = editor.spec;
  const [patch, present] = [fragment, root].map((each) => valueAt(each, ["components", "responses"]));
  if (!isObject(patch) || !isObject(present)) return;
  for (const name of Object.keys(patch)) {
    const forms = Object.hasOwn(present, name) ? [] : formsOf(name, Object.keys(present));
    if (forms.length === 0) continue;
    editor.report(
      "possible-mistake",
      origins.own(patch, name) ?? origin,
      slotBelow(looseSlot("root", root), "components", "responses", name),
      `This adds a new response \`${name}\`. The spec has one for each status: ${joined(forms.map(quoted), "and")}.`,
      "To change those, name each of them.",
    );
  }
}

/**
 * Whether a file looks like an Overlay document without its `overlay` key, which would be merged as a
 * fragment by mistake.
 */
export function looksLikeActions(fragment: JsonObject): boolean {
  return getOwn(getOwn(fragment.actions, 0), "target") !== undefined;
}
