// The checks that read real dictionaries and specs from ../shared, which is no part of the repository.
import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

export default defineConfig({ test: { ...base.test, include: ["test/corpus/**/*.test.ts"], exclude: [] } });
