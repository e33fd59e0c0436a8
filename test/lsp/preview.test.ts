import { expect, test } from "vitest";
import { startEditor } from "./editor.js";

const API = `(* Endpoint: GET /a
   @request none
   @response 200 reply *)

(* Endpoint: PUT /b *)
put = größe + n: 1 ;

(* Its size. *)
größe = integer ;
reply = k: 1 ;
`;
const FILES = { "ebnf-openapi.yaml": "dictionary: api.ebnf", "api.ebnf": API };

test("a preview is the page that `docs` writes, from unsaved text, and the editor hears when it is stale", async () => {
  const editor = await startEditor({
    ...FILES,
    ".spectral.js": 'require("fs").writeFileSync(__dirname + "/ran", "");',
  });
  let stale = 0;
  editor.connection.onNotification("ebnfOpenapi/previewStale", () => void stale++);
  const preview = (page = "dictionary.html") => editor.ask("ebnfOpenapi/preview", { page });
  editor.type("api.ebnf");
  await editor.run("docs --no-lint -o site");
  for (const page of ["index.html", "dictionary.html"])
    expect((await preview(page)).html).toBe(editor.read(`site/${page}`));
  editor.type("api.ebnf", API.replace("Its size", "In inches"));
  await editor.eventually(() => stale).toBe(1);
  expect((await preview()).html).toContain("In inches");
  editor.type("api.ebnf", API.replace("integer", "integr"));
  expect(await preview()).toEqual({
    project: editor.uriOf("ebnf-openapi.yaml"),
    errors: ["api.ebnf:9: `integr` is not defined."],
  });
  expect(editor.exists("ran")).toBe(false);
});

test("the cursor has a place in each page", async () => {
  const editor = await startEditor(FILES);
  editor.type("api.ebnf");
  await editor.ask("ebnfOpenapi/preview", { page: "index.html" });
  for (const [word, ...want] of [
    ["@request", "#reply", "#operation/getA"],
    ["PUT", "#put", "#operation/put"],
    ["n: 1", "#put", "#operation/put"],
    ["Its size", "#gr%C3%B6%C3%9Fe", undefined],
    ["k: 1", "#reply", "#operation/getA"],
  ]) {
    editor.type("api.ebnf", API.replace(word!, `┆${word}`));
    const places = ["dictionary.html", "index.html"].map((page) =>
      editor.ask("ebnfOpenapi/previewPlace", { page }),
    );
    expect(
      (await Promise.all(places)).map(({ anchor }) => anchor),
      word,
    ).toEqual(want);
  }
});
