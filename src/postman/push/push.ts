import { CannotRun, isCannotRun } from "../../findings/cannot-run.js";
import type { Collection } from "../format.js";
import { Client, type Timing } from "./client.js";
import { Fingerprints } from "./fingerprints.js";
import { checkWorkspace, fetchCollection, findByName, refFrom, type CollectionRef } from "./look-up.js";
import { planPush, type Changes } from "./plan.js";
import type { Connection } from "./settings.js";
import { create, update } from "./write.js";

export interface PushOptions {
  readonly connection: Connection;
  readonly workspace?: string;
  /** The uid of the collection to update, whatever its name. */
  readonly collection?: string;
  readonly dryRun?: boolean;
  readonly timing?: Timing;
}

export interface Pushed {
  readonly action: "create" | "update";
  /** Missing only after a dry run that would create it. */
  readonly collection?: CollectionRef;
  readonly changes: Changes;
}

/** Makes Postman hold this collection, once. Throws CannotRun, whose message never holds the key. */
export async function pushCollection(ours: Collection, options: PushOptions): Promise<Pushed> {
  const client = new Client(options.connection, options.timing);
  try {
    return await push(client, ours, options);
  } catch (error) {
    throw isCannotRun(error) ? new CannotRun(client.hide(error.message)) : error;
  }
}

async function push(client: Client, ours: Collection, options: PushOptions): Promise<Pushed> {
  const { workspace, collection: chosen, dryRun } = options;
  if (workspace) await checkWorkspace(client, workspace);
  if (chosen) return replace(client, ours, { id: chosen, uid: chosen, name: ours.info.name }, options);
  if (!workspace) throw new CannotRun("No workspace is given. Set POSTMAN_WS, or pass --workspace ID.");

  const namesake = await findByName(client, workspace, ours.info.name);
  if (namesake) return replace(client, ours, namesake, options);
  const collection = dryRun ? undefined : await create(client, workspace, ours);
  return { action: "create", collection, changes: planPush(ours, {}).changes };
}

async function replace(
  client: Client,
  ours: Collection,
  target: CollectionRef,
  options: PushOptions,
): Promise<Pushed> {
  const remote = await fetchCollection(client, target.uid);
  if (!options.collection && !new Fingerprints(remote).isMarked) {
    throw new CannotRun(
      `The collection "${target.name}" (${target.uid}) was not made by ebnf-openapi, so it is left alone. ` +
        `Overwrite it with --collection ${target.uid}, or choose another name with postman.name in the config.`,
    );
  }
  const changes = options.dryRun
    ? planPush(ours, remote).changes
    : await update(client, target.uid, ours, remote);
  // --collection takes an id as well as a uid; Postman knows which is which.
  const known = refFrom(remote.info) ?? target;
  const uid = known.uid === known.id ? target.uid : known.uid;
  const collection = { id: known.id, name: ours.info.name, uid };
  return { action: "update", collection, changes };
}
