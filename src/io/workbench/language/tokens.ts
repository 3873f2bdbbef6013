import { grouped } from '../../dataLimits';
import { LIMITS, LineError } from './limits';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'text' | 'break' | 'end';
  readonly text: string;
  readonly line: number;
  /** Whether white space comes before it, which separates entries inside [ ]. */
  readonly spaced: boolean;
}

/** What papers, word processors and other languages write in place of our signs. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/\r\n?|[\u2028\u2029]/g, '\n'],
  [/[\u2010-\u2015\u2212\ufe63]/g, '-'],
  [/[×·⋅∙•∗⋆★]/g, '*'],
  [/[÷∕⁄]/g, '/'],
  [/\^?[ᵀ⊤]|\^\{?\\top\}?|[‘’′´`“”„"]/g, "'"],
  [/[≤⩽≦⪯≼]|=</g, '<='],
  [/[≥⩾≧⪰≽]|=>/g, '>='],
  [/≺/g, '<'],
  [/≻/g, '>'],
  [/≠|!=/g, '~='],
  [/∈/g, ' in '],
  [/∞/g, 'inf'],
  [/π/g, 'pi'],
  [/…/g, '...'],
  [/ˆ/g, '^'],
  [/[\u200b-\u200d\u2060-\u2062\ufeff]/g, ''],
];

function plainCharacters(typed: string): string {
  const raised = typed.replace(/⁻?[⁰¹²³⁴-⁹]+/g, (power) => `^(${power})`);
  const plain = (text: string) =>
    LOOKALIKES.reduce((result, [pattern, by]) => result.replace(pattern, by), text);
  // Normalising turns ᵀ into T, and a raised minus into a long one.
  return plain(plain(raised).normalize('NFKC'));
}

const IGNORED = /[^\S\n]+|(?:[%#]|\/\/).*|\.\.\..*\n?/y;
const PATTERNS = [
  ['break', /\n/y],
  ['number', /(?:\d+(?:\.(?![*/^<>']|\.\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/iy],
  ['name', /[\p{L}_][\p{L}\d_]*/uy],
  ['symbol', /\.?[<>]=?|[=~]=|\.?[*/^']|[-+\\()[\],;:=]/y],
] as const;
const QUOTED = /'[a-z]+'/iy;

const endsValue = (token?: Token) =>
  token !== undefined && (/^(name|number)$/.test(token.kind) || /^[)\]']$/.test(token.text));

/** Splits a problem's text into tokens, the last of which marks the end. */
export function tokenize(typed: string): Token[] {
  if (typed.length > LIMITS.length) {
    const limit = grouped(LIMITS.length);
    throw new LineError(1, `The text is longer than ${limit} characters, which is the limit.`);
  }
  const text = plainCharacters(typed);
  const tokens: Token[] = [];
  let [position, line, spaced] = [0, 1, false];
  const take = (pattern: RegExp) => {
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0];
    position += found?.length ?? 0;
    return found;
  };
  const read = (): [Token['kind'], string] => {
    const quoted = endsValue(tokens.at(-1)) ? undefined : take(QUOTED);
    if (quoted) return ['text', quoted.slice(1, -1).toLowerCase()];
    for (const [kind, pattern] of PATTERNS) {
      const found = take(pattern);
      if (found) return [kind, found === ".'" ? "'" : found];
    }
    const character = String.fromCodePoint(text.codePointAt(position) ?? 0);
    const cure = /[|‖∥]/.test(character) ? 'Write abs(x) or norm(x).' : 'Remove it.';
    throw new LineError(line, `"${character}" has no meaning here. ${cure}`);
  };

  while (position < text.length) {
    const ignored = take(IGNORED);
    if (!ignored) {
      const [kind, content] = read();
      tokens.push({ kind, text: content, line, spaced });
    }
    spaced = ignored !== undefined;
    if (text[position - 1] === '\n') line++;
  }
  return [...tokens, { kind: 'end', text: '', line, spaced }];
}
