/** The parts of Postman's collection format v2.1 that this tool writes. */

export const SCHEMA_URL = "https://schema.postman.com/json/collection/v2.1.0/collection.json";

/** A variable, header, query parameter or form field. */
export type Pair = { key: string; value: string; description?: string; disabled?: boolean };

export type Auth = { type: string; [type: string]: string | (Pair & { type: "string" })[] };

export type Url = { raw: string; host: string[]; path: string[]; query?: Pair[]; variable?: Pair[] };

export type FormPart = { key: string; contentType?: string } & (
  { type: "text"; value: string } | { type: "file"; src: null; value: string; fileName: string }
);

export type RequestBody =
  | { mode: "raw"; raw: string; options: { raw: { language: string } } }
  | { mode: "urlencoded"; urlencoded: Pair[] }
  | { mode: "formdata"; formdata: FormPart[] }
  | { mode: "file"; file: { src: null; content: string } };

export type Request = {
  method: string;
  description?: string;
  /** A request without an auth inherits the collection's. */
  auth?: Auth;
  header: Pair[];
  url: Url;
  body?: RequestBody;
};

export type Event = { listen: "prerequest" | "test"; script: { type: "text/javascript"; exec: string[] } };

/** What Postman's app calls an example: a request and its response. */
export type SavedExample = {
  id?: string;
  name: string;
  originalRequest: Request;
  status: string;
  code: number;
  _postman_previewlanguage: string;
  header: Pair[];
  body: string;
};

export type Item = {
  id?: string;
  name: string;
  event: Event[];
  protocolProfileBehavior?: { followRedirects?: false; disableBodyPruning?: true };
  request: Request;
  response: SavedExample[];
};

export type Folder = { id?: string; name: string; description?: string; item: ItemOrFolder[] };
export type ItemOrFolder = Item | Folder;

export type Collection = {
  info: { _postman_id?: string; name: string; description: string; schema: string };
  item: ItemOrFolder[];
  event?: Event[];
  auth?: Auth;
  variable: Pair[];
};

/** Matches `{{name}}`. Splitting a text by it puts the names at odd indexes. */
export const PLACEHOLDER = /\{\{([^{}]*)\}\}/g;

/** How a request names a variable. */
export function placeholder(variable: string): string {
  return `{{${variable}}}`;
}

/** The first piece of the text that Postman would take for a variable. */
export function placeholderIn(text: string): string | undefined {
  return text.match(PLACEHOLDER)?.[0];
}

/** The names of the variables that a text uses. */
export function variablesIn(text: string): string[] {
  return Array.from(text.matchAll(PLACEHOLDER), ([, name = ""]) => name);
}
