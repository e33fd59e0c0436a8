// The dictionaries and overlays that the benchmark makes for itself.
const times = (count, write) => Array.from({ length: count }, (_, n) => write(n));
const lines = (count, write) => `${times(count, write).join("\n")}\n`;

function endpoint(path, rule) {
  return `(* Send one.\n   Endpoint: POST ${path}\n   Takes it in.\n   @response 400 "Not valid" *)\n${rule}\n`;
}

const SHARED = `place = line1: string + town: string + [ postcode: string ] ;
weight = grams: integer + [ estimated: boolean ] ;
crate = code: string + [ inner: { crate } ] ;
standardResponse = accepted: boolean + [ trackingId: uuid ] ;
`;

/**
 * Writes a freight API of about this many rules, with records, choices, lists, a cycle and an endpoint for
 * every ten rules.
 */
export function freightDictionary(rules) {
  const lane = (
    n,
  ) => `${endpoint(`/lanes/${n}/bookings`, `booking${n} = shipment${n} + [ payer${n} ] + [ crate ] ;`)}
shipment${n} = pickup${n} + parcels${n} + [ handling${n} ] ;
pickup${n} = depot${n} | payer${n} ;
depot${n} = gate: integer + service${n} ;
payer${n} = account${n} + contact: email + [ place ] ;
account${n} = string ; (* The carrier's number for the customer. *)
parcels${n} = 1{ parcel${n} } ;
parcel${n} = weight + [ service${n} ] ;
handling${n} = fragile: boolean + [ account${n} ] ;
service${n} = "express-${n}" | "standard" | "economy" ;
`;
  return SHARED + lines(Math.ceil(rules / 10), lane);
}

function overlayOfSize(kilobytes) {
  const schema = (n) => `    added${n}:
      type: object
      description: A record that an overlay adds, one of very many that are much alike.
      properties:
        name: { type: string, maxLength: 80 }
        next: { $ref: "#/components/schemas/added${n >> 1}" }`;
  return `components:\n  schemas:\n${lines(Math.round((kilobytes * 1000) / schema(9999).length), schema)}`;
}

const one = (rule) => endpoint("/things", `thing = ${rule} ;`);

/** Inputs that tend to cost more than their size. Each is timed at `size` and at a tenth of it. */
export const SHAPES = [
  { name: "ordinary rules", size: 20_000, dictionary: freightDictionary },
  {
    name: "rules in one cycle",
    size: 20_000,
    dictionary: (size) =>
      one("node0") + lines(size, (n) => `node${n} = id: integer + [ node${(n + 1) % size} ] ;`),
  },
  {
    name: "rules in one chain",
    size: 20_000,
    dictionary: (size) =>
      `${one("link0")}${lines(size, (n) => `link${n} = [ link${n + 1} ] ;`)}link${size} = string ;`,
  },
  {
    name: "values in one enum",
    size: 5_000,
    dictionary: (size) => `${one("kind: code")}code = ${times(size, (n) => `"code-${n}"`).join(" | ")} ;`,
  },
  {
    name: "branches in one choice",
    size: 500,
    dictionary: (size) =>
      `${one("id: integer + way")}way = ${times(size, (n) => `way${n}`).join(" | ")} ;\n` +
      lines(size, (n) => `way${n} = field${n}: string + [ note: string ] ;`),
  },
  { name: "numbers in one list", size: 40_000, dictionary: (size) => one(`values: ${size}{ number }`) },
  {
    name: "recursive branches that overlap",
    size: 100,
    dictionary: (size) =>
      `${one("root: tree")}tree = tip | ${times(size, (n) => `fork${n}`).join(" | ")} ;\ntip = text: string ;\n` +
      lines(size, (n) => `fork${n} = first: tree + second: tree + [ mark${n}: string ] ;`),
  },
  {
    name: "generics",
    size: 5_000,
    dictionary: (size) =>
      lines(
        size,
        (n) =>
          endpoint(`/pages${n}`, `list${n} = page${n}<row${n}> + change: partial<row${n}> ;`) +
          `page${n}<item> = { item } + [ next: page${n}<item> ] ;\nrow${n} = id: integer + ...map<string> ;`,
      ),
  },
  {
    name: "messages",
    size: 5_000,
    dictionary: (size) =>
      `quota = "X-Left": integer ;\n` +
      lines(
        size,
        (n) =>
          endpoint(
            `/notes${n}`,
            `(* @response 201 added${n} *)\nadd${n} = header "X-Key": uuid + [ query dry: boolean ] + text: string ;`,
          ) + `added${n} = header Location: uri + header ...quota + id: integer ;`,
      ),
  },
  {
    name: "misspelt names",
    size: 20_000,
    exits: [1],
    dictionary: (size) => lines(size, (n) => `record${n} = id: integer + [ recrod${n} ] ;`),
  },
  {
    name: "lint findings",
    size: 20_000,
    dictionary: (size) => one("id: integer") + lines(size / 2, (n) => `spare${n} = sentAt: string ;`),
  },
  { name: "kB of overlay", size: 5_000, dictionary: () => one("id: integer"), overlay: overlayOfSize },
];
