import { InputError } from '../inputError';
import { RESERVED_NAMES } from './syntax';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'text' | 'end';
  readonly text: string;
  readonly position: number;
  /** Whether white space comes before it. */
  readonly spaced: boolean;
}

/** A lone % in the message stands for the position. */
export const syntaxError = (message: string, position: number): InputError =>
  new InputError(message.replace(/(?<= )%(?=[ .,])/, `at character ${position + 1}`), { position });

/** Characters that word processors and PDFs put in place of plain ones, each by one character. */
const LOOKALIKES: [RegExp, string][] = [
  [/[\u2010-\u2015\u2212\ufe63]/g, '-'],
  [/[×·⋅∙•∗]/g, '*'],
  [/[÷∕⁄]/g, '/'],
  [/[‘’“”"]/g, "'"],
  [/[\u200b-\u200d\u2060-\u2062\ufeff]/g, ' '],
  [/[ˆ]/g, '^'],
];
const SUPERSCRIPT = /[⁰¹²³⁴-⁹⁺⁻ˢ][⁰¹²³⁴-⁹⁺⁻ˢ.]*/y;
const NUMBER = /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const DECIMAL_COMMA = /\d+,\d+(e[+-]?\d+)?/iy;
const NAME = /(?:(?!ˢ)[\p{L}_])(?:(?!ˢ)[\p{L}\d_])*/uy;
const SYMBOL = /\*\*|\.?[*/^]|[-+()[\]{},;=]/y;
const TEXT = /'[^']*'/y;

function plainCharacters(text: string): string {
  const narrow = text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  return LOOKALIKES.reduce((plain, [pattern, by]) => plain.replace(pattern, by), narrow);
}

/** Reads a run of letters such as `Ts` or `se` as known names, or returns nothing. */
function splitName(word: string, known: readonly string[]): string[] | undefined {
  const splits: (string[] | undefined)[] = [[]];
  for (let start = 0; start < word.length; start++) {
    const before = splits[start];
    if (!before) continue;
    for (const name of known) {
      if (word.startsWith(name, start)) splits[start + name.length] ??= [...before, name];
    }
  }
  return splits[word.length];
}

function readName(word: string, parameters: readonly string[]): string[] {
  if (parameters.includes(word)) return [word];
  const plain = word === 'π' ? 'pi' : word.normalize('NFKC');
  const builtIn = [...RESERVED_NAMES, 'e', 'tf', 'zpk'];
  if (builtIn.includes(plain.toLowerCase())) return [plain.toLowerCase()];
  const split = plain.length <= 40 && splitName(plain, [...parameters, 's', 'pi', 'exp', 'e']);
  return split || [word];
}

/** Splits typed text into tokens, the last of which marks the end. */
export function tokenize(typed: string, parameters: readonly string[]): Token[] {
  const text = plainCharacters(typed);
  const commasSeparate = /\b(tf|zpk)\s*\(/i.test(text);
  const tokens: Token[] = [];
  let position = 0;
  let spaced = false;
  const match = (pattern: RegExp) => {
    pattern.lastIndex = position;
    return pattern.exec(text)?.[0];
  };
  const push = (kind: Token['kind'], content: string) => {
    tokens.push({ kind, text: content, position, spaced });
    spaced = false;
  };

  while (position < text.length) {
    let found: string | undefined;
    if ((found = match(/\s+/y))) spaced = true;
    else if ((found = match(SUPERSCRIPT))) {
      push('symbol', '^');
      push('symbol', '(');
      const raised = tokenize(found.normalize('NFKC'), []).slice(0, -1);
      for (const token of raised) push(token.kind, token.text);
      push('symbol', ')');
    } else if (!commasSeparate && (found = match(DECIMAL_COMMA))) {
      if (/^[1-9]\d{0,2},\d{3}$/.test(found)) {
        const readings = `${found.replace(',', '')} or ${found.replace(',', '.')}`;
        throw syntaxError(`${found} % could be ${readings}. Write the one you mean.`, position);
      }
      push('number', found.replace(',', '.'));
    } else if ((found = match(NUMBER))) push('number', found);
    else if ((found = match(NAME))) readName(found, parameters).forEach((n) => push('name', n));
    else if ((found = match(SYMBOL))) push('symbol', found === '**' ? '^' : found.slice(-1));
    else if ((found = match(TEXT))) push('text', found.slice(1, -1));
    else {
      const character = String.fromCodePoint(text.codePointAt(position) ?? 0);
      throw syntaxError(`"${character}" % has no meaning here. Remove it.`, position);
    }
    position += found.length;
  }
  push('end', '');
  return tokens;
}
