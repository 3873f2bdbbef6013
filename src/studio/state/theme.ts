import { flushSync } from 'react-dom';
import { create } from 'zustand';

export type Theme = 'light' | 'dark';
export type ThemeChoice = Theme | 'system';

const KEY = 'loopwright:theme';
const DARK_SYSTEM = '(prefers-color-scheme: dark)';

function storedChoice(): ThemeChoice {
  try {
    const stored = localStorage.getItem(KEY);
    return stored === 'light' || stored === 'dark' ? stored : 'system';
  } catch {
    return 'system';
  }
}

/** CSS follows the theme by itself. What is drawn with `token` must be drawn again when it changes. */
export const useTheme = create<{ choice: ThemeChoice; theme: Theme }>(() => ({
  choice: storedChoice(),
  theme: 'light',
}));

const tokens = new Map<string, string>();

/** The value of a token of styles/tokens.css, for Plotly and canvases, which cannot use `var()`. */
export function token(name: string): string {
  const value =
    tokens.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  tokens.set(name, value);
  return value;
}

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  tokens.clear();
  useTheme.setState({ theme });
}

function showChoice(): void {
  const { choice } = useTheme.getState();
  show(choice !== 'system' ? choice : matchMedia(DARK_SYSTEM).matches ? 'dark' : 'light');
}

export function chooseTheme(choice: ThemeChoice): void {
  useTheme.setState({ choice });
  showChoice();
  try {
    localStorage.setItem(KEY, choice);
  } catch {
    // The choice then lasts as long as the page.
  }
}

/** Runs `copy` while the page is light, as exported pictures are. The screen never shows the switch. */
export function onPaper<T>(copy: () => T): T {
  flushSync(() => show('light'));
  try {
    return copy();
  } finally {
    flushSync(showChoice);
  }
}

export function followTheme(): void {
  matchMedia(DARK_SYSTEM).addEventListener('change', showChoice);
  showChoice();
}
