// Writes parameters and response headers, as members or as messages that several operations share.
import { HEADER_NAME } from "../../dictionary/lowering/places.js";
import { sendsQuery } from "../../dictionary/model.js";
import { entriesAt, getOwn, isObject, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import { referredName } from "../../spec/components.js";
import type { Operation } from "../../spec/operations.js";
import { parameterKey } from "../../spec/parameters.js";
import { routeParameters } from "../../spec/routes.js";
import { explodesUsually, styleIn, usualStyle } from "../../spec/styles.js";
import { withoutKeys } from "../schemas/merge.js";
import {
  commonAnnotations,
  describing,
  fitsOneLine,
  joinItems,
  withoutMarks,
  type Term,
} from "./comments.js";
import { Draft } from "./draft.js";
import { uncommented } from "./expression.js";
import { canLabel, fieldMember } from "./records.js";
import { SharedComponents } from "./shared-components.js";
import { Terms } from "./terms.js";

/** A parameter or header that the spec writes out this often may get a rule of its own. */
const USES_FOR_A_RULE = 3;

export interface RequestMember extends Term {
  /** The name of the spread message, if a `@with` could add this member instead. */
  readonly shared?: string;
}

/** Writes `@style` for a parameter or a form's field, unless the defaults apply and `isNeeded` is false. */
export function styleAnnotation(node: JsonObject, place: Json | undefined, isNeeded: boolean): string[] {
  const { style, explode } = styleIn(node, place);
  const hasUsualExplode = explode === explodesUsually(style);
  const flags = ["allowReserved", "allowEmptyValue"].filter(
    (flag) => node[flag] === true && place === "query",
  );
  if (style === usualStyle(place) && hasUsualExplode && !isNeeded && flags.length === 0) return [];
  const isImplied = style === "deepObject" ? explode : hasUsualExplode;
  return [["@style", style, ...(isImplied ? [] : [`explode=${String(explode)}`]), ...flags].join(" ")];
}

/** Whether a parameter has a simple type and fits one line with its description, so that it needs no rule. */
function isBrief(field: string, { schema, description }: JsonObject): boolean {
  const isPlain =
    isObject(schema) && Object.keys(schema).every((key) => ["type", "format", "$ref"].includes(key));
  return (
    isPlain &&
    fitsOneLine({
      ...uncommented(`${field}: string`),
      prose: textAt({ description: description ?? null }, "description"),
    })
  );
}

export class Parameters {
  constructor(
    private readonly draft: Draft,
    private readonly terms: Terms,
    private readonly components: SharedComponents,
  ) {}

  ofRequest({ node, route, method, callback, path }: Operation, owner: string): RequestMember[] {
    const { census, names } = this.draft;
    const inRoute = path[0] === "paths" && callback === undefined ? routeParameters(route) : [];
    const seen = new Set<string>();
    return listAt(node, "parameters").flatMap((written): RequestMember[] => {
      const parameter = this.components.follow(written);
      const [field, place] = [textAt(parameter, "name"), textAt(parameter, "in") ?? ""];
      const isInRoute = inRoute.includes(field ?? "");
      const isKnown =
        place === "path"
          ? isInRoute
          : place === "query" || (["header", "cookie"].includes(place) && HEADER_NAME.test(field ?? ""));
      if (
        field === undefined ||
        !isKnown ||
        !canLabel(field) ||
        seen.size === seen.add(parameterKey(place, field)).size
      )
        return [];
      const members = (rule: string): Term[] => this.#member(field, parameter, place, rule);
      const isWorthARule =
        place === "path"
          ? "description" in parameter && !isBrief(field, parameter)
          : "description" in parameter || place !== "query";
      const rule =
        this.components.ruleFor(written, "parameter", members) ??
        (isWorthARule && !isObject(getOwn(written, "$ref")) && census.countOf(written) >= USES_FOR_A_RULE
          ? this.#sharedRule(
              `parameter ${census.idOf(written)}`,
              () => names.firstFree(census.namesFor(written, "parameter")),
              members,
            )
          : undefined);
      if (rule !== undefined)
        return [{ ...uncommented(`...${rule}`), shared: place === "path" ? undefined : rule }];
      const isImplied = place === "path" || (place === "query" && !isInRoute && sendsQuery({ method }));
      return this.#member(field, parameter, isImplied ? "" : place, owner);
    });
  }

  ofResponse(response: JsonObject, owner: string): Term[] {
    const { census, names } = this.draft;
    const seen = new Set<string>();
    return entriesAt(response, "headers").flatMap(([field, written]) => {
      if (!HEADER_NAME.test(field) || seen.size === seen.add(field.toLowerCase()).size) return [];
      const members = (rule: string): Term[] =>
        this.#member(field, this.components.follow(written), "header", rule);
      const isRepeated =
        census.countOf(written) >= USES_FOR_A_RULE && getOwn(written, "description") !== undefined;
      const rule =
        this.components.ruleFor(written, "header", members, field) ??
        (isRepeated
          ? this.#sharedRule(
              `header ${field} ${census.idOf(written)}`,
              () => names.firstFree([`${field} header`]),
              members,
            )
          : undefined);
      return rule === undefined ? members(owner) : uncommented(`...${rule}`);
    });
  }

  #sharedRule(
    identity: string,
    name: () => string | undefined,
    members: (rule: string) => Term[],
  ): string | undefined {
    return this.draft.sharedRule(
      identity,
      name,
      (rule) => uncommented(joinItems(members(rule), "+")),
      "body none",
    );
  }

  #member(field: string, parameter: JsonObject, place: string, owner: string): Term[] {
    const [[mediaType, media] = []] = entriesAt(parameter, "content");
    const schema = parameter.schema ?? getOwn(media, "schema");
    const setting = { owner, words: [field], depth: 1 };
    // In a parameter's comment these keys would describe the parameter, so a schema that has them gets a
    // rule.
    const hasOwnNotes = ["description", "deprecated"].some((key) => key in this.draft.forms.of(schema));
    const term = hasOwnNotes
      ? uncommented(this.terms.named(schema, setting))
      : this.terms.term(schema, setting);
    const own = [
      ...(mediaType === undefined ? this.#style(parameter) : [`@contentType ${mediaType}`]),
      ...this.draft.samplesOf(media ?? parameter),
      ...commonAnnotations(parameter),
    ];
    const ofSchema = term.annotations.filter((line) => !withoutMarks(line).startsWith("@x-"));
    const { prose, annotations } = describing(parameter.description);
    const item = {
      ...term,
      prose,
      annotations: [...ofSchema, ...this.draft.allowed(own, parameter), ...annotations],
    };
    return fieldMember(field, item, {
      isRequired: parameter.required === true || parameter.in === "path",
      place,
    });
  }

  /**
   * A parameter's `@style`. Even the default is written for nested values, where the compiler would pick
   * another.
   */
  #style(parameter: JsonObject): string[] {
    if (!("schema" in parameter)) return [];
    const { forms } = this.draft;
    const isFlat = (schema: Json | undefined, nested: readonly Json[]): boolean =>
      forms.typesOf(schema)?.every((type) => !nested.includes(type)) ?? false;
    const form = forms.of(parameter.schema);
    const { items } = "$ref" in form ? forms.resolved(referredName(form)) : form;
    const isPlain = isFlat(items ?? withoutKeys(form, (key) => key === "nullable"), ["object", "array"]);
    return styleAnnotation(parameter, parameter.in, !isPlain);
  }
}
