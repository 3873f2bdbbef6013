import type { Plugin } from 'vite';

export function assemblyForVite(): Plugin;
