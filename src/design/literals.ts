import type { Scalar } from '../loop/fields';

/** A name or a number within an expression. */
export const WORD = /[\p{L}_][\p{L}\d_]*|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/giu;

/** Where a number stands in a block: in which field, in which entry of it, and at which character. */
export interface Spot {
  readonly block: string;
  readonly field: string;
  readonly entry: readonly number[];
  readonly position: number;
}

/** The names and the numbers other than 0 in an entry, without exponents. */
export const wordsOf = (entry: Scalar): { word: string; position: number }[] =>
  [...String(entry).matchAll(WORD)]
    .filter(
      ({ 0: word, index, input }) =>
        Number(word) !== 0 && !/\^[\s(-]*$/.test(input.slice(Math.max(index - 8, 0), index)),
    )
    .map(({ 0: word, index }) => ({ word, position: index }));
