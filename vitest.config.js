// Each project has a Make target. Vitest itself is installed in test/.
const project = (name, test) => ({ extends: true, test: { name, ...test } });

/** These replace modules with `vi.mock`, so they cannot share modules with other test files. */
const MOCKING = ["test/io/git-windows.test.ts"];

/** Many offline tests wait for a server or a timer, so no core is kept free for Vitest itself. */
const maxWorkers = "100%";

export default {
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: ["test/support/build-server.ts"],
    projects: [
      project("offline", {
        include: ["test/**/*.test.ts"],
        exclude: ["test/{consumers,corpus,editors,package}/**", "**/node_modules/**", ...MOCKING],
        maxWorkers,
        // A worker loads src/ and the libraries once, for all of its test files.
        isolate: false,
        // Where this is set, reading the certificates is most of the start-up of each Node that a test starts.
        env: { NODE_EXTRA_CA_CERTS: "" },
      }),
      project("offline-mocking", { include: MOCKING, maxWorkers }),
      project("corpus", { include: ["test/corpus/**/*.test.ts"] }),
      project("consumers", { include: ["test/consumers/*.test.ts"], testTimeout: 600_000 }),
      project("editors", { include: ["test/editors/*.test.ts"] }),
      project("vscode", { include: ["test/editors/real-vscode/*.test.ts"], testTimeout: 300_000 }),
      project("package", { include: ["test/package/**/*.test.ts"], testTimeout: 900_000 }),
    ],
  },
};
