import { expect, test } from "vitest";
import { connectionFrom } from "../../../src/postman/push/settings.js";

const baseUrlFor = (given?: string) =>
  connectionFrom({ POSTMAN_API_KEY: "key", POSTMAN_BASE_URL: given }).baseUrl;

test.each([
  { given: undefined, want: "https://api.postman.com" },
  { given: "", want: "https://api.postman.com" },
  { given: "https://api.eu.postman.com/", want: "https://api.eu.postman.com" },
  { given: "https://gateway.example.com/postman/", want: "https://gateway.example.com/postman" },
  { given: "http://localhost:8080", want: "http://localhost:8080" },
  { given: "http://127.0.0.2:8080", want: "http://127.0.0.2:8080" },
  { given: "http://[::1]:8080", want: "http://[::1]:8080" },
])("the server for $given is $want", ({ given, want }) => {
  expect(baseUrlFor(given)).toBe(want);
});

test.each([
  { given: "http://api.example.com", want: /only for loopback/ },
  { given: "http://127.0.0.1.example.com", want: /only for loopback/ },
  { given: "http://localhost.example.com", want: /only for loopback/ },
  { given: "api.example.com", want: /must be a URL/ },
  { given: "ftp://localhost", want: /must be a URL/ },
  { given: "https://user:word@api.example.com", want: /without a user name/ },
])("$given is refused", ({ given, want }) => {
  expect(() => baseUrlFor(given)).toThrow(want);
});

test("a key loses the line end of the file that it came from", () => {
  expect(connectionFrom({ POSTMAN_API_KEY: "PMAK-1\r\n" }).key).toBe("PMAK-1");
});

test.each([
  { given: undefined, want: /POSTMAN_API_KEY is not set/ },
  { given: " ", want: /POSTMAN_API_KEY is not set/ },
  { given: "PMAK-1\n2", want: /^(?!.*PMAK).*line break/ },
])("the key $given is refused, and not repeated", ({ given, want }) => {
  expect(() => connectionFrom({ POSTMAN_API_KEY: given })).toThrow(want);
});
