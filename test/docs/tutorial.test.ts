import { expect, test } from "vitest";
import { scratch } from "../support/scratch.js";
import { blocksOf, follow, readPage } from "./walkthrough.js";

test("each step of the tutorial prints what the page shows", async () => {
  const project = scratch();
  for (const block of blocksOf(readPage("docs/tutorial.md")))
    expect(await follow(project, block), block.text).toBe(true);

  const { values } = JSON.parse(project.read("postman/environment.json"));
  expect(values.map(({ key }) => key)).toEqual(expect.arrayContaining(["client_id", "client_secret"]));
});
