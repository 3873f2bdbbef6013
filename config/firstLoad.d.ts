import type { Plugin } from 'vite';

export function smallFirstLoad(): Plugin[];
