import { pushCollection, type PushOptions } from "../../../src/postman/push/push.js";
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

/** A stand-in, and a push to it that notes its waits in place of waiting. */
export async function pushing(options?: Parameters<typeof postmanApi>[0]) {
  const api = await postmanApi(options);
  const waits: number[] = [];
  const push = (collection = shop(), more: Partial<PushOptions> = {}) => {
    const limitMs = api.faults.some(({ answer }) => answer === "silence") ? 1000 : 30_000;
    const timing = { limitMs, wait: async (milliseconds: number) => waits.push(milliseconds) };
    return pushCollection(collection, {
      connection: { baseUrl: api.url, key: KEY },
      workspace: WORKSPACE,
      timing,
      ...more,
    });
  };
  return { api, push, waits };
}
