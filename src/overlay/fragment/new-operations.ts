import { respelling } from "../../findings/fix.js";
import { nearestAmong } from "../../findings/nearest.js";
import { groupBy } from "../../json/collections.js";
import { getOwn, isObject } from "../../json/json.js";
import { operationsOf, PATH_SECTIONS, type Operation } from "../../spec/operations.js";
import { requestLine, routeShape } from "../../spec/routes.js";
import type { Editor } from "./editor.js";
import { pathOf, valueIn, type Slot } from "./slot.js";

/**
 * Reports each operation that a fragment adds without `responses`, since its path or method is probably
 * misspelt.
 */
export function checkNewOperations(editor: Editor, added: readonly Slot[]): void {
  const incomplete = added.filter((slot) => !hasResponses(slot));
  const nodes = new Set(incomplete.map(valueIn));
  for (const section of PATH_SECTIONS) {
    const slots = incomplete.filter(
      (slot) => slot.above?.above?.key === section && pathOf(slot).length === 3,
    );
    if (slots.length === 0) continue;
    const suggest = suggester(operationsOf(editor.spec.root, section).filter(({ node }) => !nodes.has(node)));
    for (const slot of slots) {
      const [route, method] = [String(slot.above?.key), String(slot.key)];
      const meant = suggest(route, method);
      editor.report(
        "overlay-new-operation",
        editor.originOf(slot),
        slot,
        `The spec has no \`${requestLine({ method, route })}\`, so this adds an operation without \`responses\`.`,
        meant && `Did you mean \`${requestLine(meant)}\`? If the operation is new, give it \`responses\`.`,
        meant?.route === route
          ? respelling(editor.originOf(slot), method, meant.method)
          : respelling(
              editor.originOf(slot.above),
              route,
              meant?.method === method ? meant.route : undefined,
            ),
      );
    }
  }
}

function hasResponses(slot: Slot): boolean {
  const responses = getOwn(valueIn(slot), "responses");
  return isObject(responses) && Object.keys(responses).length > 0;
}

function suggester(
  operations: readonly Operation[],
): (route: string, method: string) => Operation | undefined {
  const byShape = groupBy(operations, ({ route }) => routeShape(route));
  const nearest = nearestAmong(byShape.keys());
  const lastSegment = (shape: string): string => shape.replace(/^.*\/(?=[^{])/, "");
  const byLastSegment = new Map([...byShape].map(([shape, group]) => [lastSegment(shape), group]));
  return (route, method) => {
    const shape = routeShape(route);
    const group =
      byShape.get(shape) ?? byShape.get(nearest(shape) ?? "") ?? byLastSegment.get(lastSegment(shape));
    return group?.find((operation) => operation.method === method) ?? group?.[0];
  };
}
