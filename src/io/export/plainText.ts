// Users' text and numbers as they may stand in source code.
import { identifier } from '../../views/sampled/equations';

/**
 * Text that stays inside a one-line comment of every language. Only letters, digits and harmless
 * punctuation are kept: no star, backslash, brace, question mark, line break or direction mark.
 */
export const commentText = (text: string): string =>
  text
    .slice(0, 400)
    .replace(/[^\p{L}\p{N}.,:;'"()[\]/+=_%-]+/gu, ' ')
    .trim();

/** The name of the code and its file. Its ending keeps it clear of reserved words and standard modules. */
export function codeName(wanted: string): string {
  const stem = identifier(wanted.replace(/[\s_]*controller$/i, ''), 32).toLowerCase();
  return `${/^\d/.test(stem) ? 'loop_' : ''}${stem || 'loopwright'}_controller`;
}

/** The shortest decimal that reads back as the same number, always with a point. */
export function literal(value: number, precision: 'double' | 'float' = 'double'): string {
  let shortest = value;
  for (let digits = 9; precision === 'float' && digits > 0; digits--) {
    const rounded = Number(Math.fround(value).toPrecision(digits));
    if (Math.fround(rounded) === Math.fround(value)) shortest = rounded;
  }
  return String(shortest).replace(/^(-?\d+)(e|$)/, '$1.0$2');
}

/** A number for reading. */
export const figure = (value: number): string => String(Number(value.toPrecision(5)));

/** The first words of a title: few enough for the 31 characters that every C linker tells apart. */
export const shortened = (title: string): string =>
  /^.{1,15}(?=_|$)/.exec(identifier(title))?.[0] ?? identifier(title, 15);

export const indented = (lines: readonly string[], by = '    '): string[] =>
  lines.flatMap((text) => text.split('\n')).map((line) => line && by + line);

export const fileText = (lines: readonly string[]): string => `${lines.join('\n')}\n`;
