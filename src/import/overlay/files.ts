// The overlays of an imported project. Names and examples are kept apart, since their bulk would hide the
// few actions that change what a rule says.
import { isObject, type JsonObject } from "../../json/json.js";
import { writeDocument } from "../../json/write.js";
import { withoutKeys } from "../schemas/merge.js";
import { groupsOfActions, type ActionGroup } from "./actions.js";
import type { Mend } from "./changes.js";

function isExampleKey(key: unknown): boolean {
  return key === "example" || key === "examples";
}

/** The examples among `components` get a mend of their own. */
function withExamplesApart(mend: Mend): Mend[] {
  const { path, keys, removals, update } = mend;
  if (path.join() !== "components" || keys.length < 2 || removals.length > 0 || !isObject(update))
    return [mend];
  return [true, false]
    .map((isExample) => ({
      ...mend,
      keys: keys.filter((key) => isExampleKey(key) === isExample),
      update: withoutKeys(update, (key) => isExampleKey(key) !== isExample),
    }))
    .filter((part) => part.keys.length > 0);
}

function overlayText(title: string, groups: readonly ActionGroup[]): string {
  const parts = groups.map(({ reason, actions }) =>
    `# ${reason.replace(/[^ -~]/g, "?")}\n${writeDocument([...actions], "yaml")}`.replace(/^(?=.)/gm, "  "),
  );
  return `overlay: 1.1.0\ninfo:\n  title: ${title}\n  version: 1.0.0\nactions:\n${parts.join("\n")}`;
}

/** Their texts by their names, in the order in which they must run. `root` is the spec that the mends were found in. */
export function overlayFiles(
  { naming, inheritance }: Record<"naming" | "inheritance", readonly ActionGroup[]>,
  mends: readonly Mend[],
  root: JsonObject,
): Map<string, string> {
  const parts = mends.flatMap(withExamplesApart);
  const isExample = ({ keys, isRestated }: Mend): boolean => !isRestated && keys.every(isExampleKey);
  const overlays: [name: string, title: string, groups: readonly ActionGroup[]][] = [
    ["names", "The names that the spec gives to its components", naming],
    ["inheritance", "The schemas that extend another with allOf", inheritance],
    ["examples", "The examples that no annotation holds", groupsOfActions(parts.filter(isExample), root)],
    [
      "imported",
      "What the dictionary does not say",
      groupsOfActions(
        parts.filter((mend) => !isExample(mend)),
        root,
      ),
    ],
  ];
  return new Map(
    overlays
      .filter(([, , groups]) => groups.length > 0)
      .map(([name, title, groups]) => [`overlays/${name}.yaml`, overlayText(title, groups)]),
  );
}
