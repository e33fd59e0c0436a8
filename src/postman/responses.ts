import { STATUS_CODES } from "node:http";
import type { Json } from "../json/json.js";
import { schemaIn } from "../schema/sampling/sampler.js";
import type { Operation } from "../spec/operations.js";
import { membersOf, type Located } from "../spec/resolve.js";
import type { ExportContext } from "./context.js";
import { exampleValues } from "./examples.js";
import type { Pair, SavedExample } from "./format.js";
import { mediaOf, textOfMedia, valueOfMedia, type Media } from "./media.js";
import { styledText } from "./styles.js";

export interface Response extends Located {
  /** The key under `responses`: `200`, `4XX` or `default`. */
  readonly key: string;
  /** One status that the key stands for, such as 400 for `4XX`. */
  readonly code: number;
  readonly media: readonly Media[];
}

/** An operation's responses, sorted by status. Where no 2xx is declared, `default` is the success. */
export function responsesOf(context: ExportContext, operation: Operation): Response[] {
  const declared = [...membersOf(context.root, operation, "responses")].filter(([key]) =>
    /^([1-5](\d\d|XX)|default)$/i.test(key),
  );
  const codeOfDefault = declared.some(([key]) => key.startsWith("2")) ? 500 : 200;
  return declared
    .map(([key, response]) => {
      const code = Number(key.replace(/X/gi, "0")) || codeOfDefault;
      return { ...response, key: key.replace("xx", "XX"), code, media: mediaOf(context, response) };
    })
    .sort((a, b) => a.code - b.code);
}

/** The statuses that count as success. A redirect that the spec declares is one too. */
export function successesOf(responses: readonly Response[]): string[] {
  const keys = responses.map(({ key }) => key).filter((key) => /^[1-3]/.test(key));
  const isByDefault = responses.some(({ key, code }) => /^default$/i.test(key) && code === 200);
  return keys.length > 0 && !isByDefault ? keys : ["2XX", ...keys];
}

export function isRedirect(statuses: readonly string[]): boolean {
  return statuses.some((key) => key.startsWith("3") && key !== "304");
}

/**
 * The script that tests a response's status. It is safe to paste these in: `responsesOf` admits only digits
 * and `XX`.
 */
export function statusTest(successes: readonly string[]): string {
  const pattern = successes.join("|").replaceAll("XX", "\\d\\d");
  return [
    `pm.test("Status is ${successes.join(" or ")}", () => {`,
    `  pm.expect(String(pm.response.code)).to.match(/^(${pattern})$/);`,
    `});`,
  ].join("\n");
}

/** The response's half of a saved example. Without `value`, the body is an example or is made up. */
export function savedResponse(
  context: ExportContext,
  response: Response | undefined,
  media: Media | undefined,
  value?: Json,
): Omit<SavedExample, "name" | "originalRequest"> {
  const code = response?.code ?? 200;
  const shown =
    media && media.kind !== "file" ? (value !== undefined ? value : shownValue(context, media)) : undefined;
  const language = media?.kind === "json" || media?.kind === "xml" ? media.kind : "text";
  return {
    status: STATUS_CODES[code] ?? "Unknown",
    code,
    _postman_previewlanguage: language,
    header: [
      ...(media ? [{ key: "Content-Type", value: media.type }] : []),
      ...(response ? headersOf(context, response) : []),
    ],
    body: media && shown !== undefined ? textOfMedia(context, media, shown) : "",
  };
}

function shownValue(context: ExportContext, media: Media): Json | undefined {
  const value = valueOfMedia(context, media, context.responses);
  if (value !== undefined) return value;
  context.report(
    "postman-no-value",
    media.path,
    "No body that its schema accepts could be made for this saved response.",
  );
  return exampleValues(context, media)[0];
}

function headersOf(context: ExportContext, response: Response): Pair[] {
  return [...membersOf(context.root, response, "headers")]
    .filter(([key]) => key.toLowerCase() !== "content-type")
    .map(([key, header]) => {
      const value = context.responses.valueFor(schemaIn(header), exampleValues(context, header)) ?? "";
      return { key, value: styledText(key, value, header.node, (text) => text) };
    });
}
