import { pushAll, type Publication, type PushOptions } from "../../../src/postman/push/push.js";
import { KEY, postmanApi, WORKSPACE } from "./postman-api.js";
import { exported, OK, specWith } from "./specs.js";

export const PATHS = {
  "/orders": {
    get: { ...OK, summary: "List orders", tags: ["orders"] },
    post: { ...OK, summary: "Order", tags: ["orders"] },
  },
  "/orders/{id}": {
    parameters: [{ name: "id", in: "path", required: true, example: "o-1" }],
    get: { ...OK, summary: "Get an order" },
  },
};

export function shop(paths: object = PATHS, url = "https://one.example.com", options = {}) {
  return exported(specWith(paths, { servers: [{ url }] }), options).collection;
}

/** All four kinds. */
export function everything(
  paths: object = PATHS,
  url = "https://one.example.com",
  options = {},
  rest = {},
): any {
  const securitySchemes = { key: { type: "apiKey", in: "header", name: "X-Key" } };
  const spec = specWith(paths, { servers: [{ url }], components: { securitySchemes }, ...rest });
  const { collection, environment } = exported(spec, options);
  return { collection, environment, spec, mock: { isPublic: false } };
}

/** A stand-in, and a push to it that notes its waits in place of waiting. */
export async function pushing(options?: Parameters<typeof postmanApi>[0]) {
  const api = await postmanApi(options);
  const waits: number[] = [];
  const publish = (publication: Publication, more: Partial<PushOptions> = {}) => {
    const limitMs = api.faults.some(({ answer }) => answer === "silence") ? 1000 : 30_000;
    const timing = { limitMs, wait: async (milliseconds: number) => waits.push(milliseconds) };
    return pushAll(publication, {
      connection: { baseUrl: api.url, key: KEY },
      workspace: WORKSPACE,
      timing,
      ...more,
    });
  };
  const push = async (collection = shop(), more: Partial<PushOptions> = {}) => {
    const [{ action, ref, changes }] = (await publish({ collection }, more)) as [any];
    return { action, changes, collection: ref };
  };
  return { api, push, publish, waits };
}
