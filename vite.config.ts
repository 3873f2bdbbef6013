import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Relative URLs let the built site work under any sub-path.
  base: './',
  plugins: [react()],
  // plotly.js refers to Node's `global`.
  define: { global: 'globalThis' },
  worker: { format: 'es' },
  test: { include: ['tests/**/*.test.ts'], testTimeout: 120_000 },
});
