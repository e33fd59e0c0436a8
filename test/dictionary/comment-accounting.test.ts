// Puts a marked word in every place where a comment can stand. It must reach the written spec, or get a finding, or be
// unpublished by one of the rules that docs/language.md states.
import fc from "fast-check";
import { expect, test } from "vitest";
import { tokenize } from "../../src/dictionary/syntax/tokens.js";

import { OPENAPI_3 } from "../../src/spec/version.js";
import { compile, reshaped } from "../support/compile.js";
import { randomness, writeDictionary } from "./exactness/dictionaries.js";

const RUNS = Number(process.env.RUNS ?? 300);
const SEED = Number(process.env.SEED ?? 1);
const MARK = "zzmark";

const HTTP = `(* Endpoint: GET /seats/{id}
   @response 200 page<seat>
   @response 429 slow *)
listSeats = id: string + [ row: integer ] + ...paging + [ side ] ;
(* Endpoint: PUT /seats/{id}
   @response 200 placed *)
putSeat = path id: string + header ...tracing + ( body seat | body "text/csv": string ) ;
(* Endpoint: PATCH /seats/{id} *)
changeSeat = id: string + body partial<seat> ;
(* Endpoint: POST /seats/{id}/pay *)
pay = id: string + payment + [ note: ( string | null ) ] + { extra: string } ;
(* Endpoint: DELETE /seats/{id} *)
dropSeat = id ;
(* Webhook: seat.freed *)
freed = seat ;
payment = card | "cash" + change: number ; (* @structural discriminated_oneof kind *)
card = "card" + last4: string ;
seat = ...place - aisle + side + [ owner: ( person | null ) ] + labels: map<string> ;
place = row: integer + aisle: boolean ;
person = name: string ;
side = inner | "window" ;
inner = "aisle" | "middle" ;
id = string ;
page<item> = { item } + [ next: uri ] ;
paging = [ query cursor: string ] ;
tracing = "X-Trace": string ;
placed = header Location: uri + body seat ;
slow = header "Retry-After": integer ;`;

const COMMENTS = [
  MARK,
  `@doc ${MARK}`,
  `@title ${MARK}`,
  `@x-note ${MARK}`,
  `Prose.\n @title ${MARK}`,
  `Prose. @x-note ${MARK}`,
];

/** Whether the manual says that this comment is not published. */
function isStated(text: string, at: number, { schemas }, written): boolean {
  const isDescription = /^\(\* (@doc )?zz/.test(text.slice(at));
  const before = text.slice(0, at).replace(/\(\*.*?\*\)/gs, "");
  const rule =
    /(?:^|\n)(\w+)(?:<\w+>)? *=[^;]*(;[^\n]*)?$/.exec(before)?.[1] ??
    /^(?:\s|\(\*.*?\*\))*(\w+)/s.exec(text.slice(at))?.[1];
  const isLeftOut = !(rule! in written.components.schemas) || !(rule! in schemas);
  const standsApart = /(^|;\s*\n)\s*$/.test(before) && /^\(\*[^*]*\*\)( *\n\s*\n|\s*$)/.test(text.slice(at));
  const mayBeOmitted = text.includes(`...${rule} - `);
  return isDescription ? isLeftOut || standsApart : isLeftOut && mayBeOmitted;
}

test(
  "every comment reaches the spec, gets a finding, or is unpublished by a stated rule",
  { timeout: 0 },
  async () => {
    const tally = { published: 0, reported: 0, stated: 0 };
    const property = fc.asyncProperty(
      fc.oneof(
        fc.constant(HTTP),
        randomness.map((start) => writeDictionary(start())),
      ),
      fc.noBias(fc.nat()),
      fc.constantFrom(...COMMENTS),
      fc.constantFrom([" ", " "], [" ", "\n"], ["\n", "\n"], ["\n", " "]),
      fc.boolean(),
      fc.record({ version: fc.constantFrom(...OPENAPI_3), language: fc.constantFrom(1, 2) }),
      async (plain, position, comment, [lead, tail], isSpreadOut, options) => {
        const laidOut = isSpreadOut ? plain.replace(/ ([+|]) /g, "\n  $1 ") : plain;
        const ends = [
          0,
          ...tokenize(laidOut).tokens.map(({ startOffset, image }) => startOffset + image.length),
        ];
        const at = ends[position % ends.length]!;
        const text = `${laidOut.slice(0, at)}${lead}(* ${comment} *)${tail}${laidOut.slice(at)}`;
        const [before, result] = [await compile(laidOut, options), await compile(text, options)];
        fc.pre(before.root !== undefined && !before.findings.some(({ code }) => code === "list-of-itself"));
        const start = at + lead!.length;
        const end = text.indexOf("*)", start) + 2;
        if (result.findings.some(({ span }) => start <= span.start && span.start < end))
          return void tally.reported++;
        // An unused generic is reported as a whole.
        const isOnGeneric =
          at >= laidOut.indexOf(";", laidOut.search(/^r4 /m)) && at < laidOut.search(/^m /m);
        fc.pre(!isOnGeneric || !before.findings.some(({ code }) => code === "unused-rule"));
        // A line break may have handed the annotations after a `;` to the next rule.
        fc.pre(result.root !== undefined);
        const written = reshaped(result);
        if (JSON.stringify(written).includes(MARK)) return void tally.published++;

        const around = text.slice(Math.max(start - 200, 0), end + 80);
        expect(isStated(text, start, result, written), around).toBe(true);
        tally.stated++;
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
    if (process.env.RUNS) console.log(tally);
    expect(tally.published).toBeGreaterThan(tally.stated);
    expect(tally.reported).toBeGreaterThan(0);
  },
);
