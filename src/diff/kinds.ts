/**
 * The kinds of change that a config can allow. They are released names, also listed in `config.schema.json`
 * and `docs/diff.md`.
 */
export const CHANGE_KINDS = [
  "operation-added",
  "operation-removed",
  "deprecated",
  "sunset-changed",
  "server-changed",
  "security-changed",
  "parameter-added",
  "parameter-removed",
  "style-changed",
  "body-added",
  "body-removed",
  "status-added",
  "status-removed",
  "media-type-added",
  "media-type-removed",
  "field-added",
  "field-removed",
  "made-required",
  "made-optional",
  "record-closed",
  "record-opened",
  "type-changed",
  "null-added",
  "null-removed",
  "default-changed",
  "enum-added",
  "enum-removed",
  "enum-value-added",
  "enum-value-removed",
  "branch-added",
  "branch-removed",
  "branches-changed",
  "limit-tightened",
  "limit-loosened",
  "limit-replaced",
  "rule-tightened",
  "rule-loosened",
  "keyword-changed",
] as const;

export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** A change's kind, and the names and values that tell it from others of that kind and subject. */
export type ChangeIdentity = readonly [kind: ChangeKind, ...facts: string[]];
