import { randomUUID } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import { companions } from "./postman-companions.js";
import { faultsInCall } from "./postman-description.js";
import { serve, type Answer, type Call } from "./server.js";

export const KEY = "PMAK-test-0123456789abcdef";
export const WORKSPACE = "5c1e0000-0000-4000-8000-000000000001";
const PAGE_CAP = 3;

export const namedError = (status: number, name: string, message: string, details?: unknown) => ({
  status,
  body: { error: { name, message, details } },
});

export const problem = (status: number, title: string, detail: unknown) => ({
  status,
  body: { type: `https://api.postman.com/problems/${title.toLowerCase()}`, title, status, detail },
});

/** Replaces the answer to calls such as `PUT /collections`. If `applied`, the call takes effect all the same. */
export interface Fault {
  on: string | RegExp;
  /** Without one, the call is answered as usual. */
  answer?: Answer;
  applied?: boolean;
  /** It takes effect after this many more calls. */
  lateBy?: number;
  times?: number;
}

const partsOf = (parent): any[] =>
  [...(parent.item ?? []), ...(parent.response ?? [])].flatMap((part) => [part, ...partsOf(part)]);

/** The ids of a collection's folders, requests and saved examples. */
export const idsOf = (collection) => partsOf(collection).map(({ id }) => id);

/** A stand-in for the calls of Postman's API that a push makes, as Postman's own description gives them. Where that is at hand, a call that breaks it fails the test. */
export async function postmanApi(
  options: { syncOnly?: boolean; taskFails?: boolean; capsNameSearch?: boolean } = {},
) {
  const collections: any[] = [];
  const { routes, ...others } = companions(WORKSPACE, (uid) =>
    collections.some(({ info }) => info.uid === uid),
  );
  const faults: Fault[] = [];
  const tasks = new Map<string, { polls: number; finish: () => void }>();

  function keep(collection, id: string = randomUUID()) {
    const uid = `77-${id}`;
    for (const part of partsOf(collection))
      Object.assign(part, { id: (part.id ??= randomUUID()), uid: `77-${part.id}` });
    collection.info = { ...collection.info, _postman_id: id, uid };
    const at = collections.findIndex(({ info }) => info.uid === uid);
    collections[at < 0 ? collections.length : at] = collection;
    return { id, name: collection.info.name, uid };
  }

  function list(query: URLSearchParams): Answer {
    if (query.has("name") && (query.has("limit") || query.has("offset")))
      return problem(400, "Unsupported", "name with paging");
    const all = (query.get("workspace") === WORKSPACE ? collections : [])
      .map(({ info }) => ({ id: info._postman_id, uid: info.uid, name: info.name, fork: info.fork }))
      .filter(({ name }) => !query.has("name") || name === query.get("name"));
    if (query.has("name") && !options.capsNameSearch) return { status: 200, body: { collections: all } };
    const [offset, limit] = [
      Number(query.get("offset")),
      Math.min(Number(query.get("limit") ?? PAGE_CAP), PAGE_CAP),
    ];
    return {
      status: 200,
      body: { collections: all.slice(offset, offset + limit), meta: { total: all.length, offset, limit } },
    };
  }

  function replace(old, { body, headers }: Call): Answer {
    const { collection } = JSON.parse(body);
    if ((collection.info._postman_id ?? old.info._postman_id) !== old.info._postman_id) {
      return namedError(400, "collectionMismatchError", "The id in the body is another collection's.");
    }
    const [known, sent] = [new Set(idsOf(old)), idsOf(collection).filter(Boolean)];
    if (!sent.every((id) => known.delete(id)))
      return namedError(400, "malformedRequestError", "Foreign or repeated ids.");
    const finish = () => keep(collection, old.info._postman_id);
    if (options.syncOnly || headers.prefer !== "respond-async")
      return { status: 200, body: { collection: finish() } };
    const id = randomUUID();
    tasks.set(id, { polls: 0, finish });
    return { status: 202, body: { task: { id, status: "in-progress" } } };
  }

  function poll(id: string): Answer {
    const task = tasks.get(id)!;
    const status = ++task.polls < 2 ? "in-progress" : options.taskFails ? "failed" : "successful";
    if (status === "successful") task.finish();
    return { status: 200, body: { id, status } };
  }

  function route(call: Call): Answer {
    if (call.headers["x-api-key"] !== KEY)
      return problem(401, "Unauthorized", `${call.headers["x-api-key"]} is no key.`);
    const [, resource, id, ...rest] = call.path.split("/");
    if (resource! in routes) return routes[resource!](call, id, ...rest);
    if (resource === "collection-updates-tasks") return poll(id!);
    if (resource === "workspaces") {
      return id === WORKSPACE
        ? { status: 200, body: { workspace: { id } } }
        : namedError(404, "instanceNotFoundError", "No such workspace.");
    }
    if (!id && call.method === "GET") return list(call.query);
    if (!id) {
      const { collection } = JSON.parse(call.body);
      const hasIds = collection.info._postman_id || idsOf(collection).some(Boolean);
      if (hasIds) return namedError(400, "instanceFoundError", "That item exists.", { item: "collection" });
      return { status: 200, body: { collection: keep(collection) } };
    }
    const collection = collections.find(({ info }) => info.uid === id || info._postman_id === id);
    if (!collection)
      return namedError(call.method === "GET" ? 400 : 404, "instanceNotFoundError", "No such collection.");
    return call.method === "GET" ? { status: 200, body: { collection } } : replace(collection, call);
  }

  const late = new Set<{ due: number; write: () => void }>();
  function finishLateWrites(until = Infinity) {
    for (const each of late) if (each.due < until && late.delete(each)) each.write();
  }

  const invalidCalls: string[] = [];
  onTestFinished(() => expect(invalidCalls).toEqual([]));
  const server = await serve((call) => {
    invalidCalls.push(...faultsInCall(call));
    finishLateWrites(server.calls.length);
    const line = `${call.method} ${call.url}`;
    const fault = faults.find(
      ({ on, times = 1 }) => times > 0 && (on instanceof RegExp ? on.test(line) : line.startsWith(on)),
    );
    if (!fault) return route(call);
    fault.times = (fault.times ?? 1) - 1;
    const write = () => route({ ...call, headers: { ...call.headers, prefer: undefined } });
    if (fault.applied) write();
    if (fault.lateBy !== undefined) late.add({ due: server.calls.length + fault.lateBy, write });
    return fault.answer ?? route(call);
  });

  return {
    ...server,
    collections,
    ...others,
    faults,
    finishLateWrites,
    env: { POSTMAN_BASE_URL: server.url, POSTMAN_API_KEY: KEY, POSTMAN_WS: WORKSPACE },
    /** Adds a collection that someone made by hand. */
    add: (name: string, info: object = {}) =>
      keep({
        info: { name, ...info },
        item: [{ name: "By hand", request: { method: "GET", url: "/by-hand" } }],
      }),
    writes: () => server.calls.filter(({ method }) => method !== "GET"),
  };
}
