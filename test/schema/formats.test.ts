import { expect, test } from "vitest";
import { hasFormat } from "../../src/schema/formats.js";

test.each([
  [
    "date-time",
    ["2030-01-15T09:30:00+05:30", "2028-02-29t09:30:00.5z", "2016-12-31T23:59:60Z"],
    [
      "2030-01-15T09:30:00+0530",
      "2030-01-15 09:30:00Z",
      "2030-01-15T09:30:00",
      "2100-02-29T09:30:00Z",
      "2030-04-31T09:30:00Z",
      "2016-12-31T22:59:60Z",
    ],
  ],
  ["time", ["09:30:00-08:00"], ["09:30:00", "09:30:00+01", "24:00:00Z"]],
  ["duration", ["P1Y2M3DT4H", "PT5S", "P2W"], ["P", "PT", "P1Y2D", "P1W2D"]],
  [
    "email",
    ["a.b+c@example.com", '"a b"@example.com', "a@[127.0.0.1]", "root@localhost"],
    ["a..b@example.com", "a@-b.com", "é@example.com"],
  ],
  ["hostname", ["a-b.example"], ["example.", "a_b"]],
  ["uri", ["https://[::1]:80/a?b#c", "urn:a:b"], ["/a", "http://a:b/", "http://a/%zz", "http://a/é"]],
  ["uri-reference", ["../a", "#b", ""], ['/a"b', "1:b"]],
  ["iri", ["http://a/é"], ["é", "http://a/ b"]],
  ["uuid", ["123E4567-e89b-42d3-a456-426614174000"], ["urn:uuid:123e4567-e89b-42d3-a456-426614174000"]],
  ["byte", ["", "YQ=="], ["YQ", "not base64\n"]],
])("%s keeps to its RFC", (format, valid, invalid) => {
  expect([...valid, ...invalid].filter((text) => hasFormat(text, format))).toEqual(valid);
});
