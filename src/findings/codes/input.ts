import type { CodeEntry } from "./entry.js";

export const INPUT_CODES = {
  "input-limit": {
    severity: "error",
    meaning: "A file is over 50 MB, nests more than 100 deep, or has YAML aliases that expand past 50 MB.",
    remedy: "Split the file, or give the inner parts names of their own.",
  },
  "unreadable-file": {
    severity: "error",
    meaning:
      "An input is a folder, may not be read, is binary, or is text in an encoding other than UTF-8, UTF-16 and Windows-1252.",
    remedy: "Save the file as plain text in UTF-8.",
  },
  "legacy-encoding": {
    severity: "info",
    meaning:
      "A file is not valid UTF-8, so it is read as Windows-1252. The finding is at the first character that depends on this.",
    remedy: "Save the file as UTF-8.",
  },
  "ambiguous-value": {
    severity: "info",
    meaning:
      "A YAML value without quotes may not be read as it was meant: digits with a leading zero or with an `e` among them, or text with a no-break space where a plain one would be spacing.",
    remedy: "Put it in quotes if it is text.",
  },
  "inexact-number": {
    severity: "info",
    meaning:
      "A number with a fraction or an exponent has more digits than a 64-bit float holds, so the nearest such float takes its place. Most tools that read the spec would do the same.",
    remedy: "Write at most 15 digits, or a whole number. Send exact decimals as strings, with a `pattern`.",
  },
  "slow-pattern": {
    severity: "warn",
    meaning:
      "A `pattern` backtracks so much on some text that the match was stopped. That text is not checked against it, and `validate` does not call such a payload valid.",
    remedy: "Rewrite the pattern so that no repeated group can match one text in two ways, as `(a+)*` can.",
  },
  "empty-dictionary": {
    severity: "warn",
    meaning: "The dictionary has no rule and no endpoint, so it adds nothing to the spec.",
    remedy: "Check that this is the right file, and that it was saved.",
  },
  "missing-file": {
    severity: "error",
    meaning: "The config names a dictionary, an overlay or a ruleset that does not exist.",
    remedy: "Correct the path, which is relative to the config file.",
  },
  "unlisted-dictionary": {
    severity: "info",
    meaning:
      "A dictionary that is open in an editor is in no config's `dictionary` list, so it is checked alone.",
    remedy: "List the file in a config, or start a project with `ebnf-openapi init`.",
  },
  "config-invalid": {
    severity: "error",
    meaning: "The config has an unknown key, or a value that its key does not take.",
    remedy: "Correct the key or its value.",
  },
  "unknown-code": {
    severity: "warn",
    meaning: "`severity` in the config has a key that is neither a finding code nor a rule of the ruleset.",
    remedy: "Correct the name, or remove the entry.",
  },
  "stale-output": {
    severity: "error",
    meaning:
      "`build --check` found that an output file is missing, or is not what the sources give. The finding is at the source line of the first difference.",
    remedy: "Run the build without `--check`, and commit what it writes.",
  },
  unformatted: {
    severity: "error",
    meaning:
      "`format --check` found that `format` would change a dictionary. The finding is at the first difference.",
    remedy: "Run `ebnf-openapi format`.",
  },
  "baseline-invalid": {
    severity: "error",
    meaning: "`ebnf-openapi.baseline.yaml` is damaged, or has a format that only a later release reads.",
    remedy: "Restore the file, or delete it and run `ebnf-openapi lint --update-baseline`.",
  },
  "baseline-stale": {
    severity: "info",
    meaning: "An entry of `ebnf-openapi.baseline.yaml` matches fewer findings than it records, or none.",
    remedy: "Run `ebnf-openapi lint --update-baseline`, so that the fault cannot come back unseen.",
  },
} satisfies Record<string, CodeEntry>;
