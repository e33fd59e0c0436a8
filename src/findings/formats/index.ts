import type { Format } from "./format.js";
import { githubActions } from "./github-actions.js";
import { gitlab } from "./gitlab.js";
import { json } from "./json.js";
import { junit } from "./junit.js";
import { pretty } from "./pretty.js";
import { sarif } from "./sarif.js";

export type FormatName = "pretty" | "json" | "sarif" | "junit" | "github-actions" | "gitlab";

export const FORMATS: Record<FormatName, Format> = {
  pretty,
  json,
  sarif,
  junit,
  "github-actions": githubActions,
  gitlab,
};
