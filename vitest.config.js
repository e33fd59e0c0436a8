// Each project has a Make target. Vitest itself is installed in test/.
const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default {
  test: {
    globalSetup: ["test/support/build-once.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      project("offline", {
        include: ["test/**/*.test.ts"],
        exclude: ["test/{consumers,corpus,editors,package}/**", "**/node_modules/**"],
      }),
      project("corpus", { include: ["test/corpus/**/*.test.ts"] }),
      project("consumers", { include: ["test/consumers/*.test.ts"], testTimeout: 600_000 }),
      project("editors", { include: ["test/editors/*.test.ts"] }),
      project("vscode", { include: ["test/editors/real-vscode/*.test.ts"], testTimeout: 300_000 }),
      project("package", { include: ["test/package/**/*.test.ts"], testTimeout: 900_000 }),
    ],
  },
};
