import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { assemblyForVite } from './config/assembly.js';
import { smallFirstLoad } from './config/firstLoad.js';
import { offlineSite } from './config/offline.js';

export default defineConfig({
  // Relative URLs let the built site work under any sub-path.
  base: './',
  plugins: [react(), assemblyForVite(), smallFirstLoad(), offlineSite()],
  // plotly.js refers to Node's `global`.
  define: { global: 'globalThis' },
  // Plotly and the page's own code are each one large chunk; bench/studio.ts watches their sum.
  build: {
    chunkSizeWarningLimit: 1000,
    // Workers share the page's chunks, and have no document in which to preload their own imports.
    modulePreload: {
      resolveDependencies: (_, all, { hostType }) => (hostType === 'html' ? all : []),
    },
  },
  worker: { format: 'es', plugins: () => [assemblyForVite()] },
  test: {
    testTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      // These keep no state, so their files share loaded and compiled code, which halves the time.
      {
        extends: true,
        test: {
          name: 'core',
          include: ['tests/**/*.test.ts'],
          exclude: ['tests/studio/**'],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'studio', include: ['tests/studio/**/*.test.ts'] } },
    ],
  },
});
