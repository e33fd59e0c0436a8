import { CannotRun } from "../../findings/cannot-run.js";
import { getOwn, isObject, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import { refusal, type Client } from "./client.js";
import { isNamed, isSuccess, type Reply } from "./reply.js";

const PAGE_SIZE = 100;

export type CollectionRef = { id: string; name: string; uid: string };

export function refFrom(node: Json | undefined): CollectionRef | undefined {
  const id = textAt(node, "id") ?? textAt(node, "_postman_id");
  return id === undefined
    ? undefined
    : { id, name: textAt(node, "name") ?? "", uid: textAt(node, "uid") ?? id };
}

/** An unknown collection is a 400, an unknown workspace a 404. */
function isNotFound(reply: Reply): boolean {
  return reply.status === 404 || isNamed(reply, "instanceNotFoundError");
}

/** A listing cannot tell: for a wrong workspace it is merely empty. */
export async function checkWorkspace(client: Client, id: string): Promise<void> {
  const reply = await client.read(`/workspaces/${encodeURIComponent(id)}`);
  if (isSuccess(reply) && isObject(getOwn(reply.body, "workspace"))) return;
  const remedy = "Give the workspace's id, not its name, in --workspace or POSTMAN_WS.";
  throw refusal(`open the workspace ${id}`, reply, isNotFound(reply) ? remedy : undefined);
}

export async function fetchCollection(client: Client, uid: string): Promise<JsonObject> {
  const reply = await client.read(`/collections/${encodeURIComponent(uid)}`);
  const collection = getOwn(reply.body, "collection");
  if (isSuccess(reply) && isObject(collection)) return collection;
  const remedy = "Check the uid, or leave out --collection to go by name.";
  throw refusal(`read the collection ${uid}`, reply, isNotFound(reply) ? remedy : undefined);
}

/** The workspace's one collection of exactly this name, forks aside. */
export async function findByName(
  client: Client,
  workspace: string,
  name: string,
): Promise<CollectionRef | undefined> {
  const named = await list(client, workspace, `name=${encodeURIComponent(name)}`);
  // A listing by name cannot be paged, so if it was cut short, only the whole list will do.
  const entries = named.total > named.entries.length ? await listAll(client, workspace) : named.entries;
  const refs = entries
    .filter((entry) => getOwn(entry, "name") === name && !getOwn(entry, "fork"))
    .flatMap((entry) => refFrom(entry) ?? []);
  const uids = [...new Set(refs.map(({ uid }) => uid))];
  if (uids.length <= 1) return refs[0];
  throw new CannotRun(
    `The workspace has ${uids.length} collections named "${name}": ${uids.join(", ")}. Choose one with --collection.`,
  );
}

async function listAll(client: Client, workspace: string): Promise<Json[]> {
  const byUid = new Map<Json | undefined, Json>();
  for (let offset = 0; ;) {
    const { entries, total } = await list(client, workspace, `limit=${PAGE_SIZE}&offset=${offset}`);
    const known = byUid.size;
    for (const entry of entries) byUid.set(getOwn(entry, "uid"), entry);
    offset += entries.length;
    if (byUid.size === known || offset >= total) return [...byUid.values()];
  }
}

async function list(
  client: Client,
  workspace: string,
  query: string,
): Promise<{ entries: Json[]; total: number }> {
  const reply = await client.read(`/collections?workspace=${encodeURIComponent(workspace)}&${query}`);
  // Taking a broken reply for an empty list would create a duplicate.
  if (!isSuccess(reply) || !Array.isArray(getOwn(reply.body, "collections"))) {
    throw refusal("list the workspace's collections", reply);
  }
  return {
    entries: listAt(reply.body, "collections"),
    total: Number(getOwn(getOwn(reply.body, "meta"), "total")),
  };
}
