import type { CodeEntry } from "./entry.js";

export const DICTIONARY_CODES = {
  syntax: {
    severity: "error",
    meaning:
      'The text is not a rule. A few forms are refused because they rarely mean what they say. Write `[ k: x ]` for `k: [ x ]`, `k: ( "a" | "b" )` for `k: "a" | "b"`, and `k: ( x | null )` for `k: x | null`. Only a record can be spread, and `-` may only follow a spread. ISO\'s `? ?` and `*` are not supported.',
    remedy: "Write `name = expression ;`, with `+` between members and `|` between branches.",
  },
  "undefined-rule": {
    severity: "error",
    meaning:
      "A name has no rule. It is reported once, at its first use. If `severity` in the config lowers this code, the name is a string.",
    remedy: "Correct the name, or define it.",
  },
  "endless-rule": {
    severity: "error",
    meaning:
      "A rule has no finite value, as in `a = b ; b = a ;`, a record requires or spreads itself, or a generic would expand without end.",
    remedy: "Make the use that leads back optional or a list, or add a branch that ends.",
  },
  "duplicate-field": {
    severity: "error",
    meaning: "Two members of a record have one name. Plurals, spreads and `@case` can cause this too.",
    remedy: "Remove one, or give it a label: `other: name`.",
  },
  "unnamed-field": {
    severity: "error",
    meaning: "A reserved type such as `string` stands as a member of a record, where it gives no field name.",
    remedy: "Give it a label: `name: string`.",
  },
  "bad-message": {
    severity: "error",
    meaning:
      "A member has a place that it cannot have there, such as a `path` that the route lacks, a `query` in a response or a second body; or a message is used as a JSON value.",
    remedy: "Give places only to the members of a request or a response, and each message one body.",
  },
  "bad-generic": {
    severity: "error",
    meaning:
      "A generic rule, `map`, `partial` or `patch` has the wrong parameters or arguments, or a map is spread where it cannot hold: twice, in brackets, or in a `@closed` record.",
    remedy: "Define a generic as `name<a, b> = ... ;`, and give it one argument for each parameter.",
  },
  "bad-omission": {
    severity: "error",
    meaning: "`...r - a` names a field that `r` lacks, or only a part of a group or a choice.",
    remedy: "Correct the name, or leave out the whole group or choice.",
  },
  "unknown-scheme": {
    severity: "error",
    meaning: "`@security` names a scheme that the spec does not have once the last overlay is merged.",
    remedy: "Correct the name, or define the scheme in an overlay, under `components.securitySchemes`.",
  },
  "bad-annotation": {
    severity: "error",
    meaning:
      "An annotation, a block or an `Endpoint:` line is malformed, names something unknown, or breaks its rule's own limits.",
    remedy: "Correct it, or remove it.",
  },
  "duplicate-endpoint": {
    severity: "error",
    meaning:
      "One method and path are stated for two rules. Paths that differ only in their parameters' names are one.",
    remedy: "Change the method or path of one, or join the two rules in a choice.",
  },
  "duplicate-rule": {
    severity: "warn",
    meaning: "A name has two rules. The later one wins, and the earlier is ignored with its annotations.",
    remedy: "Delete one of the two, or rename it.",
  },
  "reserved-type": {
    severity: "warn",
    meaning:
      "A rule is named `string`, `integer`, `number`, `boolean`, `object`, `null`, `true` or `false`. It is ignored, body and all.",
    remedy: "Delete the rule, or give it another name.",
  },
  "list-of-itself": {
    severity: "warn",
    meaning: "A rule such as `tags = { tags }` is a list of itself. It is emitted as an array of anything.",
    remedy: "Name the item in the singular: `tags = { tag }`.",
  },
  "missing-plus": {
    severity: "warn",
    meaning: "Nothing joins a member and the `[` after it, as in `[ a ] [ b ]`. It is read as `+`.",
    remedy: "Add the `+`.",
  },
  "redundant-group": {
    severity: "warn",
    meaning:
      "Parentheses around members hold no choice, as in `a + ( b )`. The members are required, though Yourdon's notation makes them optional.",
    remedy: "Write `[ ]` if it is optional; otherwise remove the parentheses.",
  },
  "unnamed-literal": {
    severity: "warn",
    meaning: "A literal stands as a member of a record. It has no field name, so it is not part of the JSON.",
    remedy: "Give it a label, or mark its choice with `@structural discriminated_oneof FIELD`.",
  },
  "ambiguous-choice": {
    severity: "warn",
    meaning:
      "Two branches of a choice describe one and the same value. It is accepted, through an `anyOf`. In a `one_of` choice it is refused, and the finding is about a branch that this leaves with no value.",
    remedy:
      "Give each branch a required field or a discriminator value of its own, or remove the one that says nothing new.",
  },
  "orphan-endpoint": {
    severity: "warn",
    meaning: "An `Endpoint:` or `Webhook:` line has no live rule, so it makes no operation.",
    remedy: "Take the rule out of the comment, or delete the line.",
  },
  "unknown-annotation": {
    severity: "warn",
    meaning: "An annotation is not known, or has no effect where it stands. It is ignored.",
    remedy: "Correct its name, move it, or remove it.",
  },
  "unused-defaults": {
    severity: "warn",
    meaning:
      "No endpoint is at or below the path of a `@defaults`, with one of its methods. Paths match by whole segments.",
    remedy: "Correct the path or the methods, or remove the comment.",
  },
  "query-constraint": {
    severity: "warn",
    meaning:
      "A choice, an all-or-none group or a cross-field rule ties parameters or headers to each other, or to a body. OpenAPI cannot say that, so they are emitted without it.",
    remedy: "State the rule in the description and check it in the server, or send the fields as a body.",
  },
  "ignored-header": {
    severity: "warn",
    meaning:
      "A request has the header `Accept`, `Content-Type` or `Authorization`, or a response has `Content-Type`. OpenAPI says these by other means, and has tools ignore them.",
    remedy: "State media types with `body`, and credentials with `@security`.",
  },
  "no-example": {
    severity: "warn",
    meaning:
      "No valid example could be made for a body or for one of its branches, so none is given. The cause is most often a pattern, limits that few values keep, or an overlay that narrows the schema.",
    remedy: "Give the hardest field a `@hint static VALUE`, and check that its limits can all hold.",
  },
  "possible-mistake": {
    severity: "info",
    meaning:
      "Something is valid and is built as written, but is probably not what was meant. Examples are an annotation after prose, quotes that are published, a comment after a `+`, a body that HTTP forbids, `Endpoint` without its colon, `:id` in a path, a name that nearly matches a field or a format, brackets as JSON or DeMarco would use them, a pattern in slashes, a file sent as JSON, an event with no `data`, a callback's address that names nothing, a misspelt field in an example, a bound outside its format, or an endpoint that takes a rule not meant for it.",
    remedy: "Correct it. If it is meant, record it in the baseline.",
  },
  "unpublished-comment": {
    severity: "info",
    meaning:
      "Prose or an annotation stands where OpenAPI has no place for it, such as beside a spread or `null`, after several members on one line, or on a rule whose fields all become parameters.",
    remedy:
      "Put it beside one field, on a line of their own, or above a rule. To keep it for the dictionary's readers alone, put it above the rule, with a blank line between.",
  },
  "unused-rule": {
    severity: "info",
    meaning:
      "No endpoint or rule uses a message or a generic. Neither has a schema of its own, so it is not in the spec.",
    remedy: "Use it, delete it, or mark it `(* @reserved *)`.",
  },
  "unknown-token": {
    severity: "info",
    meaning:
      "A `details` line of `@error_examples` has a `{token}` with no value. Its example is given without details.",
    remedy: "Give each a value under `tokens` in the config.",
  },
} satisfies Record<string, CodeEntry>;
