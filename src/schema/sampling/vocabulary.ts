// Field names that most APIs share, and values that suit them. People and companies are made up; domains, IP
// addresses, phone and card numbers are from the ranges that are kept for documentation and tests.
import { USUAL_PLACES } from "./places.js";
import { hashOf, seededIntegers } from "./random.js";

export interface VocabularyEntry {
  /** What the entry describes. Entries of one topic agree, so that a city matches its postal code. */
  readonly topic: string;
  /** Spellings of the value for the topic's `nth` thing, the likeliest first. `name` is the field's words. */
  readonly values: (nth: number, name: string) => readonly (string | number)[];
}

type Values = VocabularyEntry["values"];

const inTurn = <T>(options: readonly T[], nth: number): T => options[nth % options.length] as T;

/** Gives the options in turn. Each is a value, or a list of the spellings of one value. */
const oneOf =
  (...options: (string | number | (string | number)[])[]): Values =>
  (nth) =>
    [inTurn(options, nth)].flat();

/** Characters that look random, and are the same in every build. */
function scrambled(seed: string, length: number, alphabet = "0123456789abcdef"): string {
  const next = seededIntegers(seed);
  return Array.from({ length }, () => alphabet[next(0, alphabet.length - 1)]).join("");
}

const FIRST_NAMES = ["Maya", "Daniel", "Priya", "Lucas", "Amara", "Kenji", "Sofia"];
const LAST_NAMES = ["Chen", "Okafor", "Nair", "Meyer", "Diallo", "Sato", "Rossi", "Novak"];

const person =
  (write: (first: string, last: string, nth: number) => string[]): Values =>
  (nth) =>
    write(inTurn(FIRST_NAMES, nth), inTurn(LAST_NAMES, nth), nth);

const ROLES =
  "person, user, customer, client, contact, author, owner, sender, recipient, member, employee, buyer, seller, " +
  "payer, payee, holder, cardholder, guest, patient, student, driver, passenger, manager, assignee, attendee";
const roles = (write: (role: string) => string): string => ROLES.split(", ").map(write).join(", ");

// Values for a person's fields. A key lists endings of field names, and `card.number` means the field
// `number` of a `card`.
const PERSON: Record<string, Values> = {
  "first name, firstname, given name, forename, nick name, nickname": person((first) => [first]),
  "last name, lastname, family name, surname": person((_, last) => [last]),
  "middle name": oneOf(["Lee", "L"], ["James", "J"], ["Anne", "A"]),
  [`full name, display name, name on card, account holder, author, sender, recipient, assignee, address.name,
    from.name, to.name, profile.name, ${roles((role) => `${role}.name, ${role} name`)}`]: person(
    (first, last) => [`${first} ${last}`, first],
  ),
  "username, user name, login, handle, created by, updated by": person((first, last) => [
    `${first[0]}${last}`.toLowerCase(),
  ]),
  "email, e mail, email address, reply to, cc, bcc": person((first, last) =>
    [`${first}.${last}@example.com`, `${first}@example.com`].map((text) => text.toLowerCase()),
  ),
  "phone, phone number, phone.number, telephone, tel, mobile, mobile number, fax, fax number, msisdn": (
    nth,
  ) => {
    const line = 100 + ((42 + 7 * nth) % 100);
    return [`+12025550${line}`, `202-555-0${line}`, Number(`2025550${line}`)];
  },
  "birthday, birthdate, birth date, date of birth, dob": oneOf(
    ...["1988-04-12", "1975-11-03", "1994-07-26"].map((day) => [day, `${day}T00:00:00Z`]),
  ),
  "birth year, year of birth": oneOf(1988, 1975, 1994),
  age: oneOf(41, 54, 35),
  "job title, occupation": oneOf("Office Manager", "Accountant", "Designer"),
};

const STREETS = ["418 Maple Avenue", "27 Harbor Street", "1560 Cedar Lane", "903 Lakeview Road"];
const CITIES = USUAL_PLACES.map(({ city }) => city);

const PLACE: Record<string, Values> = {
  "street, street 1, street address, address 1, address line, line 1": oneOf(...STREETS),
  "street 2, address 2, line 2, suite, apartment": oneOf("Suite 210", "Apt 4B", "Unit 12", "Floor 3"),
  "street 3, address 3, line 3": oneOf("Building C", "North Wing", "Rear Entrance", "Mail Stop 8"),
  "house number, street number": oneOf(418, 27, 1560, 903),
  "street name": oneOf(...STREETS.map((street) => street.replace(/^\d+ /, ""))),
  address: (nth) => [`${inTurn(STREETS, nth)}, ${inTurn(CITIES, nth)}`],
  "city, city name, town, locality, location": oneOf(...CITIES),
  "address.state, location.state, billing state, shipping state, state code, province, address.region": oneOf(
    ...USUAL_PLACES.map(({ state }) => [...state]),
  ),
  "zip, zip code, zipcode, postal code, postcode, post code": oneOf(
    ...USUAL_PLACES.map(({ postalCode }) => [postalCode, Number(postalCode)]),
  ),
  "country, country code, nationality": oneOf(["US", "USA"]),
  "country name": oneOf("United States"),
  "latitude, lat": oneOf(45.5202, 42.3571, 30.2711, 39.7525),
  "longitude, lng, lon": oneOf(-122.6742, -71.0529, -97.7437, -104.9995),
  "timezone, time zone, tz": oneOf(
    ...["Los_Angeles", "New_York", "Chicago", "Denver"].map((zone) => `America/${zone}`),
  ),
};

/** A time so many days and minutes after the morning on which all examples take place. */
const moment =
  (days: number, minutes = 0): Values =>
  (nth, name) => {
    const time = new Date(Date.UTC(2030, 0, 15 + days + nth, 9, 30 + minutes));
    const [full, day] = [time.toISOString().replace(".000", ""), time.toISOString().slice(0, 10)];
    const seconds = /\b(at|timestamp|date)$/.test(name) ? [time.getTime() / 1000] : [];
    return [...(name.endsWith("date") ? [day, full] : [full, day]), ...seconds];
  };

/** The endings of field names for each event's time: `start` gives `start at`, `start date` and so on. */
const timesOf = (events: string): string =>
  events
    .split(" ")
    .flatMap((event) =>
      ["at", "on", "date", "time", "date time", "timestamp"].map((end) => `${event} ${end}`),
    )
    .join(", ");

const link =
  (write: (number: number) => string): Values =>
  (nth) => [`https://example.com/${write(nth + 1)}`];
const links = (kinds: string): string => kinds.replace(/\w+/g, "$& url, $& uri, $& link");

const identifier: Values = (nth, name) => {
  const number = 1000 + (hashOf(name) % 8000) + nth;
  const prefix = /\b([a-z]{1,3})[a-z]* \S+$/.exec(name)?.[1] ?? "id";
  return [`${prefix}_${scrambled(`${name} ${nth}`, 8)}`, number];
};

const OTHERS: Record<string, Values> = {
  "id, identifier, ref": identifier,
  "uuid, guid, idempotency key": (nth, name) => [
    scrambled(`${name} ${nth}`, 30).replace(/(.{8})(.{4})(.{3})(.{3})/, "$1-$2-4$3-a$4-"),
  ],
  "token, secret, api key, signature, nonce": (nth, name) => [scrambled(`${name} ${nth}`, 32)],
  "cursor, page token": (nth) => [Buffer.from(`offset:${20 * (nth + 1)}`).toString("base64url")],
  "hash, checksum, digest, etag, sha 256": (nth, name) => [scrambled(`${name} ${nth}`, 64)],
  "password, passphrase": oneOf("Blue-Kettle-42", "Quiet-Harbor-77"),
  "otp, pin, verification code": oneOf([408215, 4082], [771930, 7719]),
  "invoice number, invoice.number": (nth) => [`INV-2030-${1042 + nth}`, 1042 + nth],
  "order number, purchase order, po number, reference, reference number": (nth) => [
    `PO-${58210 + nth}`,
    58210 + nth,
  ],
  "tracking number, serial number": (nth, name) => [scrambled(`${name} ${nth}`, 12, "123456789")],
  "sku, product code": oneOf("MUG-BLU-12", "PEN-BLK-05", "BAG-GRN-01"),
  "coupon, voucher, coupon code, promo code, discount code": oneOf("SPRING20", "WELCOME10"),

  "company, company name, organization, organisation, organization name, organisation name, business name, employer":
    oneOf("Alder Supply Co.", "Bluefield Labs", "Corner Street Books"),
  "department, team, team name, group name": oneOf("Marketing", "Finance", "Support"),
  "product, product name, item name": oneOf("Ceramic mug", "Gel pen", "Canvas bag"),
  "name, label": oneOf("Spring campaign", "Monthly statements", "Welcome pack"),
  "title, subject, headline": oneOf("Quarterly report", "Your order has shipped", "Meeting notes"),
  "description, summary, details": oneOf("Figures for the first quarter.", "A second copy, for the archive."),
  "message, text, body, content": oneOf("Thank you for your order.", "We will be in touch shortly."),
  "error, error message, error.message, error description": oneOf("The request could not be completed."),
  "note, comment, memo, remark, instructions": oneOf("Please call before delivery.", "Approved by finance."),
  reason: oneOf("Requested by the customer", "Entered twice"),
  "tag, keyword, category, topic": oneOf("marketing", "priority", "billing"),
  "slug, template, template name": oneOf("welcome-letter", "monthly-statement"),
  "query, search, search term, q": oneOf("quarterly report"),
  "status, state": oneOf("active", "pending"),
  role: oneOf("admin", "member"),
  "color, colour": oneOf(["blue", "#1a73e8"], ["green", "#188038"]),
  "language, lang, language code": oneOf(["en", "en-US"], ["de", "de-DE"]),
  locale: oneOf(["en-US", "en_US", "en"], ["de-DE", "de_DE", "de"]),
  version: oneOf(["1.4.0", 3], ["2.0.1", 4]),
  "delimiter, separator": oneOf(",", ";"),

  "filename, file name, document name, attachment name": oneOf("report.pdf", "invoice.pdf", "letter.pdf"),
  "path, file path": oneOf("/reports/2030/q1.pdf", "/invoices/1042.pdf"),
  "content type, mime type, media type": oneOf("application/pdf"),
  "file size, bytes, content length": oneOf(48213, 102400),
  "url, uri, link, href": link((number) => `resources/${number}`),
  "website, homepage, website url, homepage url": oneOf("https://www.example.com", "https://www.example.org"),
  [`avatar, ${links("image, avatar, photo, picture, logo, thumbnail, icon")}`]: link(
    (number) => `images/${number}.png`,
  ),
  [links("file, document, download, attachment, pdf")]: link((number) => `files/report-${number}.pdf`),
  [links("callback, webhook, redirect, return")]: link((number) => `callbacks/${number}`),
  "host, hostname, host name, domain, domain name": oneOf("api.example.com", "mail.example.org"),
  "ip, ip address": (nth) => [`192.0.2.${10 + (nth % 240)}`],
  "mac address": (nth) => [`00:00:5e:00:53:${10 + (nth % 90)}`],
  port: oneOf(443, 8080),
  "user agent": oneOf("Mozilla/5.0"),
  "status code, http status": oneOf(200),

  "amount, price, cost, total, subtotal, balance, amount due, amount paid": oneOf(
    ...[49.5, 120.25, 18.75].map((amount) => [amount, amount * 100]),
  ),
  "fee, tax, discount": oneOf([4.25, 425], [2.5, 250]),
  cents: oneOf(4950, 12025, 1875),
  "currency, currency code": oneOf("USD"),
  "card number, pan": oneOf(["4111111111111111", 4111111111111111], ["4242424242424242", 4242424242424242]),
  "last 4, last four": oneOf(1111, 4242),
  "cvv, cvc, security code": oneOf(123, 456),
  "account number": oneOf(["000123456789", 123456789], ["000987654321", 987654321]),
  "routing number": oneOf(["110000000", 110000000]),
  iban: oneOf("GB82WEST12345698765432", "DE89370400440532013000"),
  "check digit": oneOf(7, 4),

  "date, time, date time, datetime, timestamp, at, since": moment(0),
  [timesOf("start starts started begin from")]: moment(0, 5),
  [timesOf("updated modified finished completed closed")]: moment(0, 45),
  [`until, deadline, expiry, ${timesOf("end ends due expires expiry expiration until to")}`]: moment(30),
  year: oneOf(2030, 2031),
  month: oneOf([6, "06"], [11]),
  day: oneOf(15, 28),
  "hour, hours, days, minute, minutes": oneOf(10, 14),
  "seconds, timeout, duration, interval, delay, ttl, expires in": oneOf(60, 300),
  "ms, millis, milliseconds": oneOf(1500, 250),

  "quantity, qty, count, copies, attempts, retries, total count": oneOf(3, 5, 2),
  "limit, page size, per page, max results": oneOf(20, 50),
  "offset, index": oneOf(0, 20),
  "page, page number, start page, first page": oneOf(1, 5, 9),
  "pages, page count, end page, last page": oneOf(4, 8, 12),
  "percent, percentage, progress": oneOf(75, 20),
  "rating, score": oneOf([4.5, 4], [3.5, 3]),
  "width, length": oneOf(210, 148),
  "height, depth": oneOf(297, 105),
  weight: oneOf([2.5, 250], [0.75, 75]),
  "x, left": oneOf(72, 144),
  "y, top": oneOf(96, 180),
};

function entries(table: Record<string, Values>, topic?: string): [string, VocabularyEntry][] {
  return Object.entries(table).flatMap(([endings, values]) => {
    const term = { topic: topic ?? endings, values };
    return endings.split(/,\s+/).map((ending): [string, VocabularyEntry] => [ending, term]);
  });
}

/** The vocabulary, keyed by the last words of a field's name. Of two entries with one key, the later wins. */
export const TERMS: ReadonlyMap<string, VocabularyEntry> = new Map([
  ...entries(OTHERS),
  ...entries(PLACE, "place"),
  ...entries(PERSON, "person"),
]);
