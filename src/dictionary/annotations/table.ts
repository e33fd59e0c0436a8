// Every annotation of the language. The compiler, the language server and the tests all read this table.

/** What an annotation may belong to. A block stands in any comment, and belongs to the whole dictionary. */
export type AnnotationPlace = "rule" | "field" | "endpoint" | "defaults" | "block";

export interface AnnotationEntry {
  readonly on: readonly AnnotationPlace[];
  /** What follows the name, as the manual writes it. */
  readonly argument: string;
  /** What the annotation does, in one sentence. */
  readonly effect: string;
  /** Where the argument ends, if before the next annotation: with its line, or with its JSON value. */
  readonly ends?: "line" | "json";
}

/** The table's key for every annotation whose name starts with `x-`. */
const EXTENSION = "x-name";

function entry(
  on: string,
  argument: string,
  effect: string,
  ends?: AnnotationEntry["ends"],
): AnnotationEntry {
  return { on: on.split(" ") as AnnotationPlace[], argument, effect, ends };
}

export const ANNOTATIONS: ReadonlyMap<string, AnnotationEntry> = new Map(
  Object.entries({
    doc: entry("rule field", "TEXT", "Gives the description, in place of any prose."),
    title: entry("rule field", "TEXT", "Gives the schema's `title`.", "line"),
    constraint: entry("rule field", "KEY=VALUE, …", "Limits the values, or gives a default."),
    example: entry("rule field", "JSON", "Gives the whole value that examples show.", "json"),
    hint: entry("rule field", "KIND …", "Says how to make up the value that examples show."),
    style: entry(
      "rule field",
      "STYLE [explode=true|false] [FLAG …]",
      "Says how a parameter is written in a URL.",
      "line",
    ),
    contentType: entry(
      "rule field",
      "TYPE, …",
      "Gives the media types of a form's part, or that of a parameter.",
      "line",
    ),
    sample: entry(
      "rule field endpoint",
      'NAME ["summary"] JSON',
      "Adds a named example of a request, a response, a body or a parameter. It may be repeated.",
      "json",
    ),
    externalDocs: entry("rule endpoint defaults", 'URL ["text"]', "Links to more about it.", "line"),
    xml: entry("rule field", "JSON", "Gives the schema's XML Object.", "json"),
    loose: entry("rule field", "type|null|ref …", "Spells the schema as many hand-written specs do.", "line"),
    deprecated: entry("rule field endpoint defaults", "", "Marks it as deprecated.", "line"),
    [EXTENSION]: entry(
      "rule field endpoint defaults",
      "JSON",
      "Adds that extension. A bare word is text.",
      "json",
    ),
    audience: entry(
      "rule field endpoint defaults",
      "NAME …",
      "Keeps it to the editions for these audiences.",
      "line",
    ),
    added: entry(
      "rule field endpoint defaults",
      "VERSION",
      "Keeps the part only from that version on.",
      "line",
    ),
    removed: entry(
      "rule field endpoint defaults",
      "VERSION",
      "Keeps the part only in the versions before that one.",
      "line",
    ),
    closed: entry("rule", "", "Refuses fields that the record does not declare.", "line"),
    case: entry("rule", "snake|camel", "Respells the names of the fields, other than quoted labels.", "line"),
    structural: entry("rule field", "ROLE …", "Gives a choice or a record another shape."),
    discriminator: entry(
      "rule field",
      "FIELD [TAG=RULE …]",
      "Names the field that tells a choice's branches, or a parent's children, apart.",
    ),
    name: entry(
      "rule",
      "TEXT",
      "Names the rule's component. On a generic it is a pattern, such as `{item}Page`.",
      "line",
    ),
    reserved: entry("rule", "[REASON]", "Keeps a rule that is unused on purpose from being reported."),
    summary: entry("endpoint", "TEXT", "Gives the summary, in place of the first line of prose."),
    description: entry("endpoint", "TEXT", "Gives the description, in place of the other prose."),
    operationId: entry("endpoint", "ID", "Gives the operation's id, in place of its rule's name.", "line"),
    tag: entry(
      "endpoint defaults",
      "NAME|none",
      "Lists the operation under this tag, or under none. It may be repeated.",
      "line",
    ),
    request: entry("endpoint", "RULE|none", "Names the request, in place of the next rule.", "line"),
    response: entry("endpoint defaults", 'STATUS [RULE] ["text"]', "Adds a response. It may be repeated."),
    with: entry("endpoint defaults", "MESSAGE …", "Adds the parameters of these messages.", "line"),
    without: entry(
      "endpoint defaults",
      "STATUS|MESSAGE …",
      "Takes away responses and parameters that the endpoint would inherit.",
      "line",
    ),
    server: entry(
      "endpoint defaults",
      'URL ["text"]|JSON',
      "Gives a server in place of the API's. It may be repeated.",
      "line",
    ),
    callback: entry(
      "endpoint",
      'NAME "EXPRESSION"',
      "Makes the webhook of that name a callback of this operation. It may be repeated.",
      "line",
    ),
    defaults: entry(
      "defaults",
      "[METHOD …] /PATH|webhooks",
      "Gives the annotations below it to every endpoint at or below that path.",
      "line",
    ),
    security: entry(
      "endpoint defaults",
      "SCHEME [SCOPE …]",
      "Says who may call it. Each line is one way to sign in.",
      "line",
    ),
    numeric_constraints: entry(
      "block",
      "RULE: KEY=VALUE, …",
      "Limits the numbers of the rules that it names.",
    ),
    array_constraints: entry("block", "RULE: KEY=VALUE, …", "Limits the lists of the rules that it names."),
    mutual_exclusion: entry("block", "FIELD, FIELD, …", "Lets a record have at most one of these fields."),
    valid_combinations: entry(
      "block",
      "FIELD=VALUE: OTHER must be one of (A|B)",
      "Limits one field while another has a value.",
    ),
    http_error_map: entry(
      "block",
      "STATUS: errorType=TYPE; errorCodes=A,B",
      "Adds these error responses to every endpoint.",
    ),
    error_examples: entry(
      "block",
      "[STATUS] CODE",
      "Gives an error code's `summary:`, `message:` and `details:`.",
    ),
  }),
);

/** Annotations that earlier releases ignored. Without `language: 2`, a fault in one is only a warning. */
export const NEWER_ANNOTATIONS: ReadonlySet<string> = new Set(
  "contentType sample externalDocs discriminator name with without callback defaults xml loose server".split(
    " ",
  ),
);

export function isExtension(name: string): name is `x-${string}` {
  return name.startsWith("x-");
}

export function annotationCalled(name: string): AnnotationEntry | undefined {
  return ANNOTATIONS.get(isExtension(name) ? EXTENSION : name);
}

export function mayStandOn(name: string, place: AnnotationPlace): boolean {
  return annotationCalled(name)?.on.includes(place) ?? false;
}

/** The annotations that have a name of their own, which is all but `@x-name`. */
export const ANNOTATION_NAMES = [...ANNOTATIONS.keys()].filter((name) => name !== EXTENSION);

export const BLOCK_NAMES = ANNOTATION_NAMES.filter((name) => mayStandOn(name, "block"));
