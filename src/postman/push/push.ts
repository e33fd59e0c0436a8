import { CannotRun, isCannotRun } from "../../findings/cannot-run.js";
import { getOwn, isObject, type JsonObject } from "../../json/json.js";
import type { Environment } from "../environment.js";
import type { Collection } from "../format.js";
import { Client, refusal, type Timing } from "./client.js";
import { CollectionResource } from "./kinds/collection.js";
import { EnvironmentResource } from "./kinds/environment.js";
import { MockResource } from "./kinds/mock.js";
import { SpecResource } from "./kinds/spec.js";
import { isNotFound, isSuccess } from "./reply.js";
import { refFrom, type Changes, type Plan, type Resource, type ResourceRef } from "./resource.js";
import type { Connection } from "./settings.js";
import { createOnce, updateUntilHeld } from "./write.js";

/** What a push sends to Postman. Each part has the collection's name, and is found by it. */
export interface Publication {
  readonly collection: Collection;
  readonly environment?: Environment;
  readonly spec?: JsonObject;
  readonly mock?: { readonly isPublic: boolean };
}

export interface PushOptions {
  readonly connection: Connection;
  readonly workspace?: string;
  /** The uid of the collection to update, whatever its name. */
  readonly collection?: string;
  readonly dryRun?: boolean;
  readonly timing?: Timing;
  /** Called for each resource as soon as it is pushed, since a later one may still fail. */
  readonly onPushed?: (pushed: Pushed) => void;
}

export interface Pushed {
  readonly kind: Resource["kind"];
  readonly action: "create" | "update" | "keep";
  /** The resource in Postman. Missing only after a dry run that would create it. */
  readonly ref?: ResourceRef;
  readonly changes: Changes;
  /** Whether Postman shows the resource to everyone. */
  readonly isListed: boolean;
}

/** A resource, and its copy in Postman if there is one. */
interface Surveyed {
  readonly resource: Resource;
  readonly ref?: ResourceRef;
  readonly held: JsonObject;
}

/** Creates or updates each resource in Postman. Throws `CannotRun`, whose message never holds the API key. */
export async function pushAll(ours: Publication, options: PushOptions): Promise<Pushed[]> {
  const client = new Client(options.connection, options.timing);
  try {
    return await push(client, ours, options);
  } catch (error) {
    throw isCannotRun(error) ? new CannotRun(client.hide(error.message)) : error;
  }
}

async function push(client: Client, ours: Publication, options: PushOptions): Promise<Pushed[]> {
  const { workspace = "", collection: chosen } = options;
  const { name } = ours.collection.info;
  let collectionRef: ResourceRef | undefined;
  const resources = [
    new CollectionResource(client, ours.collection, workspace, chosen),
    ours.environment && new EnvironmentResource(client, ours.environment, workspace),
    ours.spec && new SpecResource(client, ours.spec, name, workspace),
    ours.mock && new MockResource(client, { name, ...ours.mock }, workspace, () => collectionRef),
  ].filter((resource) => resource !== undefined);
  if (workspace) await checkWorkspace(client, workspace);
  else if (!chosen || resources.length > 1)
    throw new CannotRun("No workspace is given. Set POSTMAN_WS, or pass --workspace ID.");

  // Every resource is checked first, so that one that cannot be pushed leaves the others as they were.
  const surveyed: Surveyed[] = [];
  for (const resource of resources) {
    surveyed.push(await survey(resource, name));
    collectionRef = surveyed[0]?.ref;
  }
  const all: Pushed[] = [];
  for (const each of surveyed) {
    // Pushing the collection may take minutes, in which someone may edit the others, so they are read again.
    const isStale = all.length > 0 && each.ref && !options.dryRun;
    const pushed = await bringInStep(
      client,
      isStale ? { ...each, held: await each.resource.read(each.ref) } : each,
      options,
    );
    options.onPushed?.(pushed);
    all.push(pushed);
    collectionRef = all[0]?.ref;
  }
  return all;
}

/** Throws unless the workspace exists. A listing cannot show that: a wrong workspace is just empty. */
async function checkWorkspace(client: Client, id: string): Promise<void> {
  const reply = await client.read(`/workspaces/${encodeURIComponent(id)}`);
  if (isSuccess(reply) && isObject(getOwn(reply.body, "workspace"))) return;
  const remedy = "Give the workspace's id, not its name, in --workspace or POSTMAN_WS.";
  throw refusal(`open the workspace ${id}`, reply, isNotFound(reply) ? remedy : undefined);
}

async function survey(resource: Resource, name: string): Promise<Surveyed> {
  const found = await resource.find();
  if (!found) return { resource, held: {} };
  const held = await resource.read(found);
  resource.checkOwn(found, held);
  // `--collection` takes an id or a uid, so both are read from what Postman returned.
  return { resource, held, ref: { ...found, ...refFrom(held.info), name } };
}

async function bringInStep(
  client: Client,
  { resource, ref, held }: Surveyed,
  { dryRun }: PushOptions,
): Promise<Pushed> {
  const { kind } = resource;
  const plan = resource.plan(held);
  const pushed = (action: Pushed["action"], done: Partial<Surveyed & Plan> = {}): Pushed => ({
    kind,
    action,
    ref: done.ref ?? ref,
    changes: done.changes ?? plan.changes,
    isListed: (done.held ?? held).isPublic === true,
  });
  if (!ref) return pushed("create", dryRun ? {} : await createOnce(client, resource));
  if (plan.isCurrent) return pushed("keep");
  return pushed("update", dryRun ? {} : await updateUntilHeld(client, resource, ref, plan));
}
