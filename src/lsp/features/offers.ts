// What completion offers: names of the language, of the dictionary, and of the project's config and overlays.
import { CompletionItemKind } from "vscode-languageserver";
import { unquote } from "../../dictionary/annotations/values.js";
import type { Annotation } from "../../dictionary/comments/content.js";
import { positionAt } from "../../findings/source.js";
import { entriesAt, listAt, textAt, textsAt, type Json } from "../../json/json.js";
import { readAsItIs } from "../../json/read.js";
import { dereference } from "../../spec/resolve.js";
import { namesOf, rulesIn } from "../names.js";
import type { Suggestion } from "../protocol/client.js";
import type { Cursor } from "../session.js";

export function words(
  labels: Iterable<string>,
  kind: CompletionItemKind = CompletionItemKind.Keyword,
): Suggestion[] {
  return Array.from(labels, (label) => ({ label, kind }));
}

function values(labels: Iterable<string>): Suggestion[] {
  return words(labels, CompletionItemKind.Value);
}

export function ruleOffers({ sources, dictionary }: Cursor): Suggestion[] {
  const notes = new Map(dictionary?.written.map((rule) => [rule.name, rule.notes]));
  return sources.flatMap(rulesIn).map(({ name }) => ({
    label: name,
    kind: CompletionItemKind.Struct,
    documentation: notes.get(name)?.description?.value,
  }));
}

/** The dictionary's annotations of one name, except the one that is being typed. */
function written(name: string, { sources, source, offset }: Cursor): Annotation[] {
  const { line } = positionAt(source, offset);
  const isTyped = ({ span }: Annotation): boolean =>
    span.source === source && positionAt(source, span.start).line === line;
  return sources
    .flatMap((one) => namesOf(one).contents)
    .flatMap(({ annotations }) => annotations.filter((one) => one.name === name && !isTyped(one)));
}

export function routeOffers(cursor: Cursor): Suggestion[] {
  return values(written("Endpoint:", cursor).flatMap(({ text }) => /\/\S*/.exec(text) ?? []));
}

/** Each path that has endpoints at it or below it. */
export function pathPrefixOffers(cursor: Cursor): Suggestion[] {
  const prefixes = routeOffers(cursor).flatMap(({ label }) =>
    label.split("/").map((_, at, segments) => segments.slice(0, at + 1).join("/") || "/"),
  );
  return values(prefixes);
}

export function webhookOffers(cursor: Cursor): Suggestion[] {
  return values(written("Webhook:", cursor).map(({ text }) => text));
}

export function messageOffers(cursor: Cursor): Suggestion[] {
  return ruleOffers(cursor).filter(({ label }) => cursor.dictionary?.messages.has(label));
}

/** Offers what `@without` can remove: what defaults and `@http_error_map` give, and the implied 200. */
export function inheritedOffers(cursor: Cursor): Suggestion[] {
  const given = cursor.sources
    .flatMap((source) => namesOf(source).contents)
    .flatMap(({ annotations }) => (annotations[0]?.name === "defaults" ? annotations : []))
    .flatMap(({ name, text }) =>
      name === "with" ? text.split(/[\s,]+/) : name === "response" ? text.split(/\s/, 1) : [],
    );
  return values(["200", ...(cursor.dictionary?.errorResponses ?? []).map(({ status }) => status), ...given]);
}

export async function tagOffers(cursor: Cursor): Promise<Suggestion[]> {
  const spec = await cursor.analysis.merged;
  // Tags that the compiler took from the dictionary are skipped, since the half-typed one is among them.
  const isFromDictionary = (at: number): boolean =>
    cursor.sources.some((source) => source === spec?.origins.at(spec.root, ["tags", at]).source);
  const declared = listAt(spec?.root, "tags").flatMap((tag, at) =>
    isFromDictionary(at)
      ? []
      : values([textAt(tag, "name") ?? ""]).map((offer) => ({
          ...offer,
          documentation: textAt(tag, "description"),
        })),
  );
  return [...values(written("tag", cursor).map(({ text }) => unquote(text) ?? text)), ...declared];
}

async function schemesOf({ analysis }: Cursor): Promise<Map<string, Json | undefined>> {
  const root = (await analysis.merged)?.root ?? {};
  const path = ["components", "securitySchemes"];
  const schemes = entriesAt(root.components, "securitySchemes");
  return new Map(schemes.map(([name, node]) => [name, dereference(root, node, [...path, name])?.node]));
}

export async function schemeOffers(cursor: Cursor): Promise<Suggestion[]> {
  return Array.from(await schemesOf(cursor), ([label, scheme]) => ({
    label,
    kind: CompletionItemKind.Value,
    detail: textAt(scheme, "type"),
    documentation: textAt(scheme, "description"),
  }));
}

/**
 * Offers a scheme's scopes: those of its flows and, as only OAuth 2 lists any, those that other endpoints ask
 * for.
 */
export async function scopeOffers(cursor: Cursor, scheme: string): Promise<Suggestion[]> {
  const flows = entriesAt((await schemesOf(cursor)).get(scheme), "flows");
  const declared = flows
    .flatMap(([, flow]) => entriesAt(flow, "scopes"))
    .map(([label, text]) => ({ label, kind: CompletionItemKind.Value, documentation: String(text ?? "") }));
  const others = new Set(written("security", cursor).map(({ span }) => `${span.start} ${span.source.path}`));
  const asked = (cursor.dictionary?.endpoints ?? [])
    .flatMap(({ security }) => security)
    .flatMap(
      ({ value, span }) => (others.has(`${span.start} ${span.source.path}`) && value.get(scheme)) || [],
    );
  return [...values(asked), ...declared];
}

/** The config as it is written, so that one with a fault still gives its names. */
async function configOf({ analysis: { root, reads } }: Cursor): Promise<Json | undefined> {
  const source = root.isConfig ? (await reads.read(root.path)).value : undefined;
  return source && readAsItIs(source).value?.root;
}

export async function audienceOffers(cursor: Cursor): Promise<Suggestion[]> {
  const editions = entriesAt(await configOf(cursor), "editions");
  return values([
    ...editions.flatMap(([name, edition]) => [name, ...textsAt(edition, "audiences")]),
    ...written("audience", cursor).flatMap(({ text }) => text.split("\n")[0]?.match(/[^\s,]+/g) ?? []),
  ]);
}

/** Offers the config's versions in its order, which is from the oldest to the newest. */
export async function versionOffers(cursor: Cursor): Promise<Suggestion[]> {
  const source = await configOf(cursor);
  return values(listAt(source, "versions").map(String)).map((offer, at) => ({
    ...offer,
    sortText: String(at).padStart(4, "0"),
  }));
}

export async function fakerOffers(): Promise<Suggestion[]> {
  const { fakerMethods } = await import("../../dictionary/examples/faker.js");
  return fakerMethods().map(({ name, sample }) => ({
    label: name,
    kind: CompletionItemKind.Function,
    detail: JSON.stringify(sample).slice(0, 60),
  }));
}
