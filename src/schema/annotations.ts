// The keywords of a schema that no value can break: JSON Schema 2020-12, section 9, and OpenAPI's additions.

/**
 * The annotation keywords by purpose: `prose` is only read by people, a `sample` is a value of the schema,
 * and `use` says how clients are to treat a field. A `default` is both a sample and a use.
 */
const KINDS = {
  prose: ["title", "summary", "description", "externalDocs", "$comment"],
  sample: ["example", "examples"],
  default: ["default"],
  use: ["deprecated", "readOnly", "writeOnly"],
} as const;

export function annotationKeywords(...kinds: (keyof typeof KINDS)[]): string[] {
  return kinds.flatMap((kind) => KINDS[kind]);
}

const COMMENTARY = new Set(annotationKeywords("prose", "sample"));
const ANNOTATIONS = new Set([...COMMENTARY, ...annotationKeywords("default", "use")]);

/** Whether no client depends on this keyword: it is prose, a sample or an extension. */
export function isCommentary(keyword: string): boolean {
  return COMMENTARY.has(keyword) || keyword.startsWith("x-");
}

/** Whether this keyword is commentary, a default, or a flag such as `deprecated`. */
export function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.has(keyword) || keyword.startsWith("x-");
}
