import { freightDictionary } from "./inputs.js";
import { timeInTurn } from "./measure.js";
import { CLI, inFolder } from "./project.js";

/**
 * The sizes at which editions are timed. `limit` bounds the time with editions over the time without. The
 * largest has none: each edition is built in full, so the ratio grows as start-up counts for less.
 */
export const EDITION_RUNS = [{ rules: 100, limit: 3 }, { rules: 500, limit: 3 }, { rules: 2_000 }];

const CONFIG = "dictionary: api.ebnf\noverlays: [builtin:auth.tokens]\noutput: all.yaml\n";
const EDITIONS = `versions: [v1, v2]
editions:
  public: {}
  partner: {}
  public-v1: { version: v1 }
  partner-v1: { version: v1, audiences: [partner] }
`;
const MARKS = ["@audience internal", "@audience partner", "@added v2"];

/**
 * Adds edition annotations: of ten endpoints, one is internal, one for partners and one new. Every tenth lane
 * gets an internal field too.
 */
function withMarks(dictionary) {
  return dictionary
    .replace(/Endpoint: POST \/lanes\/(\d+)\/.*/g, (line, n) =>
      `${line}\n   ${MARKS[n % 10] ?? ""}`.trimEnd(),
    )
    .replace(/^(handling\d*5 = .*) ;$/gm, "$1\n  + [ cost: integer ] (* @audience internal *)\n  ;");
}

/** Times a build of the freight API with no editions, and one of the same with four editions. */
export function withEditions({ rules, limit }, rounds) {
  const plain = freightDictionary(rules);
  const job = (cwd) => ({ script: CLI, args: ["build"], cwd });
  const [none, four] = inFolder({ "api.ebnf": plain, "ebnf-openapi.yaml": CONFIG }, (first) =>
    inFolder({ "api.ebnf": withMarks(plain), "ebnf-openapi.yaml": CONFIG + EDITIONS }, (second) =>
      timeInTurn([job(first), job(second)], rounds),
    ),
  );
  const ratio = four.seconds / none.seconds;
  return { none, four, ratio, limit, holds: ratio <= (limit ?? Infinity) };
}
