import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    // As the command sets it, so that the library gives the same digits.
    execArgv: /^1[34]\./.test(process.versions.v8) ? ["--no-use-std-math-pow"] : [],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
