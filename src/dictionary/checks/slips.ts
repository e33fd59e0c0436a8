import { finding, type Finding } from "../../findings/finding.js";
import { nearest } from "../../findings/nearest.js";
import type { Span } from "../../findings/source.js";
import { routeParameters } from "../../spec/routes.js";
import type { Line } from "../comments/lines.js";
import { fieldsOf, isCalled } from "../fields.js";
import type { Types } from "../meaning/types.js";
import { sendsQuery, type Endpoint } from "../model.js";

function slip(span: Span, message: string, remedy: string): Finding {
  return finding("possible-mistake", span, message, { remedy });
}

const BURIED = /@(constraint +\w+ *=|hint +(?:static|faker|random_int)\b|structural +\w+_\w+)/;
const NO_COLON = /^endpoint +((?:get|put|post|patch|delete) +\/\S*)$/i;

/** Prose that was most likely meant as an annotation or an endpoint. */
export function slipsInProse({ text, span }: Line): Finding[] {
  const buried = BURIED.exec(text)?.[1]?.split(" ")[0];
  if (buried) {
    const message = `This \`@${buried}\` follows prose, so it is prose too, and has no effect.`;
    return [
      slip(
        span,
        message,
        "Give it a comment of its own, or start this one with `@doc` and give it its own line.",
      ),
    ];
  }
  const route = NO_COLON.exec(text)?.[1];
  return route
    ? [slip(span, "Without a colon this is prose, and makes no operation.", `Write \`Endpoint: ${route}\`.`)]
    : [];
}

function misspeltParameters({ route, rule, span }: Endpoint, types: Types): Finding[] {
  const names = routeParameters(route);
  const leaves = rule !== undefined && names.length > 0 ? types.leavesOf(types.typeOf(rule)) : [];
  const fields = leaves.flatMap(({ base }) => (base.kind === "record" ? fieldsOf(base.members) : []));
  const spare = fields
    .filter((field) => !names.some((name) => isCalled(field, name)))
    .map(({ name }) => name);
  return names.flatMap((name) => {
    const isKnown = types.rules.has(name) || fields.some((field) => isCalled(field, name));
    const near = isKnown ? undefined : nearest(name, spare);
    if (near === undefined) return [];
    return slip(
      span,
      `\`{${name}}\` is no field of \`${rule}\`, so it is a string of its own.`,
      `Did you mean \`{${near}}\`?`,
    );
  });
}

/** An endpoint that is valid, but most likely not what was meant. */
export function slipsInEndpoint(endpoint: Endpoint, types: Types): Finding[] {
  const { kind, route, rule, responses, span } = endpoint;
  if (kind === "webhook") return [];
  const findings = misspeltParameters(endpoint, types);
  const name = /\/:(\w+)/.exec(route)?.[1];
  if (name)
    findings.push(
      slip(span, `\`:${name}\` is fixed text in this path.`, `Write a parameter as \`{${name}}\`.`),
    );
  if (rule !== undefined && sendsQuery(endpoint) && responses.some((response) => response.rule === rule)) {
    const message = `\`${rule}\` is this endpoint's response, and its request too: its fields are parameters.`;
    findings.push(slip(span, message, "If the endpoint takes no fields, add `@request none`."));
  }
  return findings;
}
