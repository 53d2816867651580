import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // Node strips the types itself; Vite's module runner would slow the numerical loops several times over.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
