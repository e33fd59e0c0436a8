// Remedies for annotations that TypeSpec, JSDoc or a validation library has, and this language lacks.
import type { Advice } from "../../findings/finding.js";
import { replacing } from "../../findings/fix.js";
import type { Annotation } from "../comments/content.js";
import { CONSTRAINT_KEYS } from "./constraints.js";

const OTHER_LIMIT_NAMES = new Map(
  Object.entries({
    min: "minimum",
    max: "maximum",
    minvalue: "minimum",
    maxvalue: "maximum",
    minvalueexclusive: "exclusiveMinimum",
    maxvalueexclusive: "exclusiveMaximum",
    defaultvalue: "default",
    regex: "pattern",
    unique: "uniqueItems",
  }),
);

const REMEDIES: readonly [names: RegExp, remedy: string][] = [
  [/^(returns?|returnsdoc|responses|success|status(code)?)$/, "State a response as `@response 200 RULE`."],
  [/^(throws|errors?|errorsdoc|exception|failure)$/, 'State an error as `@response 404 RULE "text"`.'],
  [
    /^(param|parameters?|arg|prop|property|field)$/,
    "Make it a member of the rule, with its comment beside it.",
  ],
  [
    /^(path|query|header|cookie|body)$/,
    "Write the place in front of the member, as in `header name: string`.",
  ],
  [/^(route|get|put|post|patch|delete|head|endpoint|method)$/, "Write the line `Endpoint: METHOD /path`."],
  [/^(auth|useauth|authenticated|scopes?)$/, "Write `@security SCHEME [SCOPE …]`."],
  [/^(optional|required)$/, "A member is required, unless it stands in `[ ]`."],
  [/^nullable$/, "Give the field a branch for it, as in `name: ( string | null )`."],
  [/^(enum|values)$/, 'List the values in the rule, as in `"a" | "b"`.'],
  [/^(type|items)$/, "Give the type in the rule, as in `name: integer` or `names: { string }`."],
  [/^(visibility|immutable)$/, "Write `@constraint readOnly=true` or `@constraint writeOnly=true`."],
  [/^secret$/, "Write `@constraint format=password, writeOnly=true`."],
  [/^(extends|inherits)$/, "Spread the parent among the members, as in `...parent`."],
  [
    /^(encodedname|json_name|serializedname)$/,
    'Give the field the label that is sent, as in `"first-name": string`.',
  ],
  [/^since$/, "Write `@added VERSION`, and list the versions in the config."],
  [
    /^(internal|private|hidden)$/,
    "Write `@audience internal`, or `@x-internal true` for other tools to read.",
  ],
  [/^(remarks?|note|comment)$/, "Write it as prose, or after `@doc`."],
  [/^(see|link)$/, 'Write `@externalDocs URL "text"`.'],
  [/^(samples|examples)$/, "Write an example as `@example VALUE`, or a named one as `@sample NAME JSON`."],
  [/^friendlyname$/, "Write `@name TEXT`."],
];

/** Advice for an annotation from another tool, such as `@minLength`: how to write it in this language. */
export function habitBehind({ name, text, span }: Annotation): Advice | undefined {
  const word = name.toLowerCase();
  const key = CONSTRAINT_KEYS.find((known) => known.toLowerCase() === word) ?? OTHER_LIMIT_NAMES.get(word);
  if (key === undefined) {
    const remedy = REMEDIES.find(([names]) => names.test(word))?.[1];
    return remedy === undefined ? undefined : { remedy };
  }
  const value = text.split("\n")[0]?.replace(/^\((.*)\)$|^[=:] */, "$1");
  const limit = `@constraint ${key}=${value || (/Only$|^unique/.test(key) ? "true" : "VALUE")}`;
  return { remedy: `Write \`${limit}\`.`, fixes: limit.endsWith("VALUE") ? [] : [replacing(span, limit)] };
}
