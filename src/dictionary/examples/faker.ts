import { faker } from "@faker-js/faker/locale/en";
import { remembering } from "../../json/collections.js";
import type { Json } from "../../json/json.js";
import { inCase } from "../spelling.js";

/** Makes the value of one `@hint faker METHOD`. */
export type Fake = (seed: number) => Json;

const TODAY = "2030-01-15T09:30:00Z";

const isoDate = (date: Date): string => date.toISOString().slice(0, 10);

/** The methods of Python's Faker, whose names dictionaries use, that have another name or options here. */
const FROM_PYTHON: Record<string, () => unknown> = {
  name: () => faker.person.fullName(),
  job: () => faker.person.jobTitle(),
  company: () => faker.company.name(),
  address: () => `${faker.location.streetAddress()}, ${faker.location.city()}`,
  street_name: () => faker.location.street(),
  state_abbr: () => faker.location.state({ abbreviated: true }),
  zipcode: () => faker.location.zipCode("#####"),
  postcode: () => faker.location.zipCode("#####"),
  postalcode: () => faker.location.zipCode("#####"),
  phone_number: () => faker.helpers.replaceSymbols("+1-202-555-01##"),
  email: () => faker.internet.exampleEmail().toLowerCase(),
  safe_email: () => faker.internet.exampleEmail().toLowerCase(),
  company_email: () => faker.internet.exampleEmail().toLowerCase(),
  user_name: () => faker.internet.username(),
  url: () => `https://example.com/${faker.word.noun()}`,
  uri: () => `https://example.com/${faker.word.noun()}`,
  hostname: () => `${faker.internet.domainWord()}.example.com`,
  uuid4: () => faker.string.uuid(),
  credit_card_security_code: () => faker.finance.creditCardCVV(),
  aba: () => faker.finance.routingNumber(),
  color_name: () => faker.color.human(),
  date: () => isoDate(faker.date.past()),
  date_of_birth: () => isoDate(faker.date.birthdate()),
  date_time: () => faker.date.past(),
  iso8601: () => faker.date.past(),
  year: () => faker.date.past({ years: 20 }).getUTCFullYear(),
  timezone: () => faker.location.timeZone(),
  random_int: () => faker.number.int(9999),
  pyint: () => faker.number.int(9999),
  pybool: () => faker.datatype.boolean(),
};

const MODULES = [
  ...(["person", "location", "company", "internet", "finance", "phone", "commerce"] as const),
  ...(["lorem", "system", "string", "number", "datatype", "date", "color", "word"] as const),
];

function makerOf(method: string): (() => unknown) | undefined {
  if (Object.hasOwn(FROM_PYTHON, method)) return FROM_PYTHON[method];
  const [moduleName, name = ""] = method.includes(".")
    ? method.split(".")
    : [undefined, inCase(method, "camel")];
  for (const module of MODULES.filter((known) => known === (moduleName ?? known))) {
    const make: unknown = Object.hasOwn(faker[module], name) && Reflect.get(faker[module], name);
    if (typeof make === "function") return make as () => unknown;
  }
  return undefined;
}

export const KNOWN_METHODS = [
  ...Object.keys(FROM_PYTHON),
  "first_name",
  "last_name",
  "street_address",
  "city",
];

/**
 * Draws a value for `SEED METHOD`. It is cached: seeding is slow, and an editor asks again at every
 * keystroke.
 */
const drawn = remembering((order) => {
  const [seed, method = ""] = order.split(" ");
  faker.seed(Number(seed));
  faker.setDefaultRefDate(TODAY);
  return JSON.stringify(makerOf(method)?.());
});

/** The maker for a Faker method, or undefined if there is no such method or it needs arguments. */
export function findFake(method: string): Fake | undefined {
  if (!makerOf(method)) return undefined;
  const fake: Fake = (seed) => JSON.parse(drawn(`${seed} ${method}`)) as Json;
  try {
    fake(0);
    return fake;
  } catch {
    return undefined;
  }
}

/** Every method that a hint can name, with a value that it gives. For an editor's completion. */
export function fakerMethods(): { name: string; sample: Json }[] {
  const ofModules = MODULES.flatMap((module) =>
    Object.keys(faker[module]).map((name) => `${module}.${name}`),
  );
  return [...KNOWN_METHODS, ...ofModules].flatMap((name) => {
    const fake = findFake(name);
    return fake ? { name, sample: fake(0) } : [];
  });
}
