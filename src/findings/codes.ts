import { DICTIONARY_CODES } from "./codes/dictionary.js";
import { DIFF_CODES } from "./codes/diff.js";
import { EDITIONS_CODES } from "./codes/editions.js";
import { INPUT_CODES } from "./codes/input.js";
import { JOIN_CODES } from "./codes/join.js";
import { LINT_CODES } from "./codes/lint.js";
import { OVERLAY_CODES } from "./codes/overlay.js";
import { POSTMAN_CODES } from "./codes/postman.js";
import { VALIDATE_CODES } from "./codes/validate.js";

/** Every code that this tool reports, with its level, meaning and remedy. */
export const CODES = {
  ...INPUT_CODES,
  ...DICTIONARY_CODES,
  ...OVERLAY_CODES,
  ...EDITIONS_CODES,
  ...JOIN_CODES,
  ...LINT_CODES,
  ...DIFF_CODES,
  ...VALIDATE_CODES,
  ...POSTMAN_CODES,
};

export type Code = keyof typeof CODES;
