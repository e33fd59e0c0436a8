// Makes the fields of one example record agree with each other, since each gets its value on its own.
import { groupBy, remembering } from "../../json/collections.js";
import { getOwn, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { wordsOf } from "../../json/names.js";
import { overall } from "../../schema/limits.js";
import { KNOWN_PLACES, placeOfZipCode, USUAL_PLACES, type KnownPlace } from "../../schema/sampling/places.js";
import { isNumeric } from "../../schema/values.js";
import { describes } from "../meaning/describes.js";
import type { Types } from "../meaning/types.js";
import type { Field } from "../model.js";

const ROLES = {
  city: /\b(city|town|locality)( name)?$/,
  state: /\b(state|province|region)( code| abbr| name)?$/,
  postalCode: /\b(zip|zipcode|postcode|postalcode|(zip|post|postal) code)$/,
  country: /\bcountry( code| name)?$/,
  least: /\b(min|minimum|lowest|lower)\b/,
  most: /\b(max|maximum|highest|upper)\b/,
};
type Role = keyof typeof ROLES;

/** What a field's name says it is, and the name's other words, such as `billing` in `billingCity`. */
const roleOf = remembering((name): { role: Role; group: string } | null => {
  const words = wordsOf(name).join(" ");
  const role = (Object.keys(ROLES) as Role[]).find((each) => ROLES[each].test(words));
  return role
    ? { role, group: `${role === "least" || role === "most"} ${words.replace(ROLES[role], "")}` }
    : null;
});

class Agreement {
  constructor(
    private readonly types: Types,
    private readonly value: JsonObject,
    private readonly fields: Partial<Record<Role, Field>>,
  ) {}

  /**
   * Swaps the values of a minimum and a maximum field if the minimum is the larger, as far as their limits
   * allow.
   */
  orderBounds(): void {
    const { least, most } = this.fields;
    const [low, high] = [this.valueOf("least"), this.valueOf("most")];
    if (!least || !most || !isNumeric(low) || !isNumeric(high) || low <= high) return;
    this.set(least, [high]);
    this.set(most, [low]);
  }

  /** Makes a city, state, postal code and country match. `turn` picks a place, so addresses differ. */
  placeAddress(turn: number): void {
    const all = Object.values(this.fields);
    const isSteered = all.some((field) => this.isFixed(field) || this.types.resolve(field.value).hint);
    if (all.length < 2 || !(this.fields.postalCode ?? this.fields.city) || !isSteered) return;
    const fixed = (role: Role): string | undefined => {
      const field = this.fields[role];
      return field && this.isFixed(field) ? String(this.valueOf(role)) : undefined;
    };
    const [city, state, postalCode, country] = [
      fixed("city"),
      fixed("state"),
      fixed("postalCode"),
      fixed("country"),
    ];
    const fits = (place: KnownPlace): boolean =>
      (country === undefined || place.country.includes(country)) &&
      (state === undefined
        ? postalCode === undefined || !place.country.includes("US") || place === placeOfZipCode(postalCode)
        : place.state.includes(state));
    const usual = USUAL_PLACES[turn % USUAL_PLACES.length] as KnownPlace;
    const place = [...KNOWN_PLACES.filter((each) => each.city === city), usual, ...KNOWN_PLACES].find(fits);
    for (const [role, field] of place ? (Object.entries(this.fields) as [keyof KnownPlace, Field][]) : []) {
      // A short value is a code, such as `US`, and is replaced by a code. A longer one is replaced by a name.
      const isName = String(this.valueOf(role)).length > 3;
      const spellings = [place?.[role] ?? []].flat();
      this.set(field, [...(isName ? spellings.toReversed() : spellings), Number(spellings[0]) || ""]);
    }
  }

  private valueOf(role: Role): Json | undefined {
    return getOwn(this.value, this.fields[role]?.name ?? "");
  }

  /** Whether an enum, a static hint, an `@example` or a default fixes the field's example. */
  private isFixed({ value }: Field): boolean {
    const { base, hint, limits } = this.types.resolve(value);
    return (
      base.kind === "enum" ||
      hint?.kind === "static" ||
      hint?.kind === "example" ||
      overall(limits).default !== undefined
    );
  }

  private set(field: Field, candidates: readonly Json[]): boolean {
    const fitting = this.isFixed(field)
      ? undefined
      : candidates.find((each) => each !== "" && describes(this.types, field.value, each));
    if (fitting !== undefined) setOwn(this.value, field.name, fitting);
    return fitting !== undefined;
  }
}

export function makeFieldsAgree(
  types: Types,
  fields: readonly Field[],
  value: JsonObject,
  nextTurn: () => number,
): void {
  const known = fields.flatMap((field) => {
    const hint = types.resolve(field.value).hint;
    const found =
      roleOf(field.name) ?? (hint?.kind === "faker" ? roleOf(hint.method.replace(/.*\./, "")) : null);
    return found && (getOwn(value, field.name) ?? null) !== null ? { ...found, field } : [];
  });
  for (const group of known.length > 1 ? groupBy(known, (each) => each.group).values() : []) {
    const agreement = new Agreement(
      types,
      value,
      Object.fromEntries(group.map(({ role, field }) => [role, field])),
    );
    if (group[0].role === "least" || group[0].role === "most") agreement.orderBounds();
    else agreement.placeAddress(nextTurn());
  }
}
