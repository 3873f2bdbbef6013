import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { assemblyForVite } from './config/assembly.js';
import { smallFirstLoad } from './config/firstLoad.js';

export default defineConfig({
  // Relative URLs let the built site work under any sub-path.
  base: './',
  plugins: [react(), assemblyForVite(), smallFirstLoad()],
  // plotly.js refers to Node's `global`.
  define: { global: 'globalThis' },
  worker: { format: 'es', plugins: () => [assemblyForVite()] },
  test: { include: ['tests/**/*.test.ts'], testTimeout: 120_000 },
});
