import { execaNode } from "execa";
import { expect, onTestFinished } from "vitest";
import { PostmanValidator, PRISM } from "../../../tools/postman/index.js";
import { runNewman } from "./newman.js";
import { serve } from "./server.js";

/** Prism refuses, with a 4xx, each request that the spec does not allow. */
export async function startPrism(specFile: string) {
  const { url, stop } = await serve();
  await stop();
  const args = ["mock", specFile, "--host", "127.0.0.1", "--port", new URL(url).port, "--multiprocess=false"];
  const prism = execaNode(PRISM, args, {
    reject: false,
    all: true,
  });
  onTestFinished(async () => void (prism.kill(), await prism));
  const listening = new Promise((resolve) =>
    prism.all.on("data", (chunk) => String(chunk).includes("is listening") && resolve(undefined)),
  );
  const ended = await Promise.race([listening, prism]);
  if (ended) throw new Error(`Prism did not start: ${(await prism).all}`);
  return url;
}

export async function expectValidCollection(collection: any) {
  expect(await new PostmanValidator().verify(collection)).toEqual([]);
}

/** Runs the collection as a new user would, with only the environment's credentials filled in. */
export async function expectToPassPrism(specFile: string, collection: any, environment: any) {
  await expectValidCollection(collection);
  const secrets = environment.values.filter(
    ({ key, type }) => type === "secret" && !/^(long|short)_token$/.test(key),
  );
  const { failures, executions } = await runNewman(collection, await startPrism(specFile), {
    environment: Object.fromEntries(secrets.map(({ key }) => [key, "filled-in"])),
  });
  const refusals = executions
    .filter(({ response }) => response?.code >= 400)
    .map(({ item, response }) => `${item.name}: ${response.headers.get("sl-violations") ?? response.text()}`);
  expect([...refusals, ...failures]).toEqual([]);
  const asserted = executions.filter(({ assertions }) => assertions?.length > 0).map(({ item }) => item.id);
  expect([...new Set(asserted)]).toEqual(collection.item.map(({ id }) => id));
  return executions;
}
