import { InputError } from '../lti/inputError';

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Text with typographic minus signs and spaces made plain. */
export const plainText = (text: string): string =>
  text.replace(/[\u2010-\u2015\u2212]/g, '-').replace(/[\u00a0\u2007\u2009\u202f\ufeff]/g, ' ');

/** The finite number that a text spells, with a decimal point or comma. */
export function numberIn(text: string): number | undefined {
  const plain = plainText(text).trim().replace(',', '.');
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}

/** Reads one typed number. `1,500` is refused: it is 1.5 to some and 1500 to others. */
export function readNumber(text: string): number {
  const typed = text.trim();
  if (/^[-+−]?[1-9]\d{0,2},\d{3}$/.test(typed)) {
    throw new InputError(`Type ${typed.replace(',', '.')} or ${typed.replace(',', '')}.`);
  }
  const value = numberIn(typed);
  if (value === undefined) throw new InputError('Type a number, such as 0.5 or 2e-3.');
  return value;
}
