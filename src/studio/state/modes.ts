// Ways of showing the studio that an address can ask for: `?present` and `?embed`.
import { create } from 'zustand';

const asked = new URLSearchParams(globalThis.location?.search);

/** In another page's frame. It has few controls, and stores nothing. */
export const EMBEDDED = asked.has('embed');

/** How much larger everything is when presenting. styles/screens.css reads it as `--large`. */
const PRESENTING = 1.4;

export const useMagnification = create(() => 1);

export function present(on: boolean): void {
  const { classList, style } = document.documentElement;
  classList.toggle('presenting', on);
  style.setProperty('--large', String(PRESENTING));
  useMagnification.setState(on ? PRESENTING : 1, true);
}

export const usePresenting = (): boolean => useMagnification() > 1;

export const presentIfAsked = (): void => present(asked.has('present'));
