import { scratch } from "./scratch.js";

export const OUTPUT = "openapi/build/openapi.final.yaml";

export const DICTIONARY = `(* Endpoint: POST /orders
   Place an order.
   Reserves the goods. *)
order = sku + quantity ;

sku = string ;
quantity = integer ;
`;

export const CONFIG = `dictionary: api.ebnf
info: { title: Shop, version: "1", description: Sells things., contact: { name: Shop team } }
servers: [{ url: "https://shop.example.org" }]
`;

/** A fragment that describes the rule `sku`, on its fourth line. */
export const describingSku = (text: string) =>
  `components:\n  schemas:\n    sku:\n      description: ${text}\n`;

/** A small project that builds with no finding, and these files over it. */
export function shop(files: Parameters<typeof scratch>[0] = {}) {
  return scratch({ "api.ebnf": DICTIONARY, "ebnf-openapi.yaml": CONFIG, ...files });
}
