import { expect, test } from "vitest";
import { findTypedPointer } from "../../src/cli/explain/typed-pointer.js";
import { toPointer } from "../../src/json/pointer.js";

const root = {
  paths: {
    "/jobs": { post: { tags: ["jobs"], content: { "application/json": { $ref: "#/components/job" } } } },
    "/jobs/{id}": { get: {} },
    "/v1.2/ping": { get: {} },
  },
  components: { job: { properties: { "50%25": {}, prénom: {} } } },
};

test.each([
  { given: "/paths/~1jobs/post", want: "/paths/~1jobs/post" },
  { given: "#/paths/~1jobs/post/", want: "/paths/~1jobs/post" },
  { given: "out/spec.yaml#/paths/~1jobs", want: "/paths/~1jobs" },
  { given: "paths/~1jobs", want: "/paths/~1jobs" },
  { given: "#/paths/~1jobs~1%7Bid%7D", want: "/paths/~1jobs~1{id}" },
  { given: "/paths//jobs/{id}/get", want: "/paths/~1jobs~1{id}/get" },
  { given: "/paths/jobs/post", want: "/paths/~1jobs/post" },
  { given: "paths./jobs.post.tags[0]", want: "/paths/~1jobs/post/tags/0" },
  { given: "paths./v1.2/ping.get", want: "/paths/~1v1.2~1ping/get" },
  { given: "/components/job/properties/50%25", want: "/components/job/properties/50%25" },
  {
    given: "/paths/jobs/post/content/application/json/properties/prénom",
    want: "/components/job/properties/prénom",
  },
  { given: "#", want: "" },
  { given: "/", want: "" },
])("$given names $want", ({ given, want }) => {
  const { path, rest } = findTypedPointer(root, given);
  expect([toPointer(path), rest]).toEqual([want, []]);
});

test("a pointer to nothing gives how far it leads", () => {
  expect(findTypedPointer(root, "/components/constructor/name")).toEqual({
    path: ["components"],
    rest: ["constructor", "name"],
  });
});
