import { defineConfig } from "vitest/config";

const APART = ["s3", "browser", "package", "slow"];

function project(name, include, options = {}) {
  const common = {
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 600_000,
  };
  return { test: { name, include: [include], ...common, ...options } };
}

export default defineConfig({
  test: {
    projects: [
      project("unit", "test/**/*.test.ts", { exclude: APART.map((name) => `test/${name}/**`) }),
      project("s3", "test/s3/*.test.ts", { globalSetup: "test/s3/server.ts" }),
      project("browser", "test/browser/*.test.ts"),
      // Packing builds dist/ anew, so nothing may run beside it.
      project("package", "test/package/*.test.ts", { fileParallelism: false }),
      project("slow", "test/slow/*.test.ts", { testTimeout: 3_600_000 }),
    ],
  },
});
