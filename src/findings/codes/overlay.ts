import type { CodeEntry } from "./entry.js";

export const OVERLAY_CODES = {
  "yaml-syntax": {
    severity: "error",
    meaning:
      "A file is not YAML or JSON, has one key twice in a map, holds several documents, or has a value that JSON lacks.",
    remedy: "Check the indentation, quotes and brackets on this line and the one above.",
  },
  "overlay-invalid": {
    severity: "error",
    meaning:
      "An Overlay document or one of its actions is not valid. Or an overlay gives a value of another kind than the spec has there, such as a list for a map.",
    remedy: "Give this part the shape that the spec has there.",
  },
  "overlay-type-conflict": {
    severity: "warn",
    meaning: "A fragment gives a schema another `type`. Its schema replaces the old one whole.",
    remedy: "Rename one of the two schemas, or change the type where it was first written.",
  },
  "overlay-field-clash": {
    severity: "error",
    meaning:
      "A fragment adds a field to a schema that has it in another spelling: `token_type` beside `tokenType`.",
    remedy: "Use one spelling. `@case snake` or `@case camel` on a rule respells its fields.",
  },
  "overlay-override": {
    severity: "warn",
    meaning:
      "A fragment changes a value that an earlier fragment, not a shipped one, set. The later one wins.",
    remedy: "Set the value in one overlay only.",
  },
  "overlay-new-operation": {
    severity: "error",
    meaning: "A fragment adds an operation without `responses`, most likely because its path was renamed.",
    remedy: "Correct the path or method, or give the new operation its `responses`.",
  },
  "overlay-no-match": {
    severity: "warn",
    meaning:
      "The `target` of an Overlay action selects nothing, so the action does nothing. An empty overlay file gets it as a note.",
    remedy: "Correct the target, or remove the action.",
  },
  "overlay-no-effect": {
    severity: "warn",
    meaning:
      "An overlay changes the fields or values of a rule that nothing refers to, because the compiler wrote it out in place: as an endpoint's parameters and body, in a spread, or in a joined enum.",
    remedy: "Say it in the dictionary, or change the operation or the schema that holds the copy.",
  },
  "overlay-outdated": {
    severity: "error",
    meaning:
      "An action's target no longer holds what its `x-expect` records, so the action would undo an edit.",
    remedy: "Delete the action, or make the same edit in it and record what is there now.",
  },
  "overlay-overruled": {
    severity: "warn",
    meaning:
      "An overlay with `x-dictionary-wins` would set something that the spec now has, so the spec's value stays.",
    remedy: "Delete this part of the overlay.",
  },
  "swagger-conversion": {
    severity: "warn",
    meaning:
      "`import` has guessed what a Swagger 2.0 document leaves open, or OpenAPI 3.0 cannot say what it does.",
    remedy: "Check that part of the dictionary or the config.",
  },
  "unresolved-ref": {
    severity: "error",
    meaning: "A `$ref` names a part or a file that does not exist once all overlays are applied.",
    remedy: "Correct the `$ref`, or add what it names.",
  },
  "remote-ref": {
    severity: "error",
    meaning: "A `$ref` is an `http` or `https` address, and nothing is fetched without `--allow-remote`.",
    remedy: "Keep a copy of the file in the project, or pass `--allow-remote`.",
  },
  "invalid-spec": {
    severity: "error",
    meaning: "A file given as an OpenAPI spec is none, or has a version that the command cannot read.",
    remedy: "Give an OpenAPI 3.0, 3.1 or 3.2 file in YAML or JSON.",
  },
} satisfies Record<string, CodeEntry>;
