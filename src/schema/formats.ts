// What each `format` of a string accepts: JSON Schema 2020-12, section 7.3, and the RFCs that it names.
import { fullFormats } from "ajv-formats/dist/formats.js";
import type { Json } from "../json/json.js";

const LEAP_YEAR = String.raw`(?:\d\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)`;
const DAY = String.raw`(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)`;
const HOUR_AND_MINUTE = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;
const TIME = String.raw`${HOUR_AND_MINUTE}:(?:[0-5]\d|60)(?:\.\d+)?(?:[Zz]|[+-]${HOUR_AND_MINUTE})`;
const DURATION_TIME = String.raw`T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S)`;
const DURATION_DATE = String.raw`(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)`;

const HEX = "[0-9A-Fa-f]";
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = String.raw`${OCTET}(?:\.${OCTET}){3}`;
/** A loose IPv6 address, for URIs and emails. Only the format `ipv6` checks the order of the groups. */
const IPV6 = `[0-9A-Fa-f:]{1,39}:(?:${HEX}{0,4}|${IPV4})`;
const WIDE = String.raw`\u00a0-\uffff`;

function hostName(more = ""): string {
  const label = `[A-Za-z0-9${more}](?:[A-Za-z0-9${more}-]{0,61}[A-Za-z0-9${more}])?`;
  return String.raw`(?=.{1,253}$)${label}(?:\.${label})*`;
}

function mailbox(more = ""): string {
  const atom = String.raw`[\w!#$%&'*+/=?^\x60{|}~${more}-]+`;
  const inQuotes = String.raw`"(?:[ !#-[\]-~${more}]|\\[ -~])*"`;
  return String.raw`(?:${atom}(?:\.${atom})*|${inQuotes})@(?:${hostName(more)}|\[(?:${IPV4}|IPv6:${IPV6})\])`;
}

function uri({ more = "", isRelative = false }): string {
  const plain = String.raw`\w.~!$&'()*+,;=%${more}\-`;
  const authority = String.raw`(?:[${plain}:]*@)?(?:\[(?:${IPV6}|[Vv]${HEX}+\.[${plain}:]+)\]|[${plain}]*)(?::\d*)?`;
  const scheme = `(?:[A-Za-z][A-Za-z0-9+.-]*:${isRelative ? "|(?![^/?#]*:)" : ""})`;
  const path = `(?://${authority}(?:/[${plain}:@/]*)?|(?!//)[${plain}:@/]*)`;
  return String.raw`(?!.*%(?!${HEX}{2}))${scheme}${path}(?:\?[${plain}:@/?]*)?(?:#[${plain}:@/?]*)?`;
}

/**
 * The grammars that ajv-formats lacks, or reads otherwise than their RFCs. They are regular expressions, and
 * no library's functions, because contract tests take them into Postman's sandbox.
 */
export const FORMAT_GRAMMARS: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    "date-time": String.raw`(?:\d{4}-${DAY}|${LEAP_YEAR}-02-29)[Tt]${TIME}`,
    time: TIME,
    duration: String.raw`P(?:${DURATION_DATE}(?:${DURATION_TIME})?|${DURATION_TIME}|\d+W)`,
    email: mailbox(),
    "idn-email": mailbox(WIDE),
    hostname: hostName(),
    "idn-hostname": hostName(WIDE),
    uri: uri({}),
    "uri-reference": uri({ isRelative: true }),
    iri: uri({ more: WIDE }),
    "iri-reference": uri({ more: WIDE, isRelative: true }),
    uuid: `${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}`,
    byte: "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
  }).map(([name, grammar]) => [name, new RegExp(`^(?:${grammar})$`)]),
);

/** Checks a format as ajv-formats and most validators do. An unknown format accepts every value. */
export function hasFormatLoosely(value: Json, name: string): boolean {
  const format: unknown = Object.hasOwn(fullFormats, name)
    ? fullFormats[name as keyof typeof fullFormats]
    : true;
  const { type = "string", validate = format } = format as { type?: string; validate?: unknown };
  if (typeof value !== type) return true;
  if (validate instanceof RegExp) return validate.test(String(value));
  return typeof validate !== "function" || Boolean(validate(value));
}

export function hasFormat(value: Json, name: string): boolean {
  const grammar = FORMAT_GRAMMARS.get(name);
  if (!grammar || typeof value !== "string") return hasFormatLoosely(value, name);
  // A time with a leap second also goes to ajv-formats, which works out whether it ends a day in UTC.
  const isLeapSecond = name.endsWith("time") && /:\d\d:60/.test(value);
  return grammar.test(value) && (!isLeapSecond || hasFormatLoosely(value, name));
}
