import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { validator } from "../support/compile.js";
import { scratch } from "../support/scratch.js";
import { blocksOf, follow, readPage, type Block, type Project } from "./walkthrough.js";

const CONFIG = "ebnf-openapi.yaml";

const RECIPES = readPage("docs/cookbook.md")
  .split(/^## /m)
  .slice(1)
  .map((section) => ({ title: section.split("\n")[0], blocks: blocksOf(section) }));

function parseMessage(text: string) {
  const [head, ...body] = text.trim().split("\n\n");
  const [start, ...lines] = head!.split("\n");
  const headers = Object.fromEntries(lines.map((line) => line.split(": ")));
  return { start: start!.split(" "), headers, type: headers["Content-Type"]?.split(";")[0], body: body[0] };
}

/** A request and its response must be those of an operation: route, parameters, status, headers and bodies. */
async function checkExchange(project: Project, { text, options }: Block) {
  const file = `openapi/build/${options.edition ?? "openapi.final"}.yaml`;
  const spec = parse(project.read(file));
  const resolved = (part) => part?.$ref?.split("/").reduce((at, key) => at[key], { "#": spec }) ?? part;
  const [request, response] = text.split(/^(?=HTTP\/1.1 )/m).map(parseMessage);
  const [method, target] = request!.start;
  const [, status] = response!.start;

  const server = spec.servers[0].url;
  const url = new URL(target!, server);
  const route = Object.keys(spec.paths).find((path) =>
    new RegExp(`^${server}${path.replace(/\{.*?\}/g, "[^/]+")}$`).test(url.origin + url.pathname),
  );
  const operation = spec.paths[route!][method!.toLowerCase()];
  const reply = resolved(operation.responses[status!]);

  const schemes = Object.values(spec.components.securitySchemes);
  const known = [...(operation.parameters ?? []).map(resolved), ...schemes].map(({ name }) => name);
  expect([...known, "Content-Type"]).toEqual(
    expect.arrayContaining([...url.searchParams.keys(), ...Object.keys(request!.headers)]),
  );
  expect([...Object.keys(reply.headers ?? {}), "Content-Type"]).toEqual(
    expect.arrayContaining(Object.keys(response!.headers)),
  );

  const sides = [
    { message: request!, declared: resolved(operation.requestBody), flags: [] },
    { message: response!, declared: reply, flags: ["--response", status!] },
  ];
  for (const { message, declared, flags } of sides) {
    expect(Object.keys(declared?.content ?? {})).toEqual(message.type ? [message.type] : []);
    if (!message.type?.endsWith("json")) continue;
    // An open record would accept a misspelt field, or one that the edition hides.
    const closed = stringify(spec, (_, part) =>
      part?.properties ? { ...part, additionalProperties: false } : part,
    );
    project.write({ "closed.yaml": closed, "body.json": message.body! });
    const args = [
      "validate",
      "--spec",
      "closed.yaml",
      "-F",
      "warn",
      ...flags,
      `${method} ${route}`,
      "body.json",
    ];
    const { exitCode, stdout, stderr } = await project.run(args);
    expect(exitCode, stdout + stderr).toBe(0);
  }
}

function checkWebhook(project: Project, { text }: Block) {
  const spec = parse(project.read("openapi/build/openapi.final.yaml"));
  const [name] = Object.keys(spec["x-webhooks"]);
  const path = ["x-webhooks", name!, "post", "requestBody", "content", "application/json", "schema"];
  expect(validator(spec)(path, JSON.parse(text))).toBe(true);
}

test.each(RECIPES)("$title: builds with no finding, and describes what it shows", async ({ blocks }) => {
  const project = scratch();
  await project.run("init");
  expect(blocks.filter(({ language }) => language === "http" || language === "json")).not.toEqual([]);
  for (const block of blocks) {
    if (await follow(project, block)) continue;
    if (block.language === "yaml") {
      project.write({ [CONFIG]: stringify({ ...parse(project.read(CONFIG)), ...parse(block.text) }) });
    } else if (block.language === "ebnf") {
      project.write({ "api.ebnf": block.text });
      expect(await project.run("build")).toMatchObject({ exitCode: 0, stdout: "" });
    } else if (block.language === "json") checkWebhook(project, block);
    else await checkExchange(project, block);
  }
});
