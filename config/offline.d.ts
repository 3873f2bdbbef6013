import type { Plugin } from 'vite';

export function offlineSite(): Plugin[];
