import { allocate, copyOf } from '../../linalg/allocate';
import { isAffineBlock, type Block, type LinearTerm } from './problem';

/** The first derivatives 𝒜ᵢ of a block in flat arrays. Their pattern does not depend on x. */
export interface Derivatives {
  /** Those on which the block depends, the sparsest derivative first. */
  readonly variables: readonly number[];
  /** The i-th derivative has the slots start[i] … start[i + 1] − 1, which cover its upper triangle. */
  readonly start: readonly number[];
  readonly rows: readonly number[];
  readonly cols: readonly number[];
  /** row · size + column. */
  readonly at: readonly number[];
  /** How often a slot occurs in the matrix: once on the diagonal, twice off it. */
  readonly weights: readonly number[];
  /** The values at x = 0, without the smooth part. */
  readonly linear: Float64Array;
  readonly values: Float64Array;
  readonly products: Products;
  /** For each variable of the smooth part, its place in `variables`. */
  readonly smoothTerms: readonly number[];
}

/** Every entry of the bilinear terms, with its slots in the derivatives by its two variables. */
type Products = Record<'first' | 'second' | 'firstSlots' | 'secondSlots' | 'values', number[]>;

const noProducts = (): Products => ({
  first: [],
  second: [],
  firstSlots: [],
  secondSlots: [],
  values: [],
});
const NO_PRODUCTS = noProducts();

export function compileDerivatives(block: Block): Derivatives {
  if (isAffineBlock(block)) return flatten(block.size, block.linear);
  const { size, bilinear = [], smooth } = block;
  const flat = flatten(size, widenedTerms(block));
  const termOf = new Map(flat.variables.map((variable, i) => [variable, i]));
  const slots = flat.variables.map((_, i) => {
    const places = flat.at.slice(flat.start[i], flat.start[i + 1]);
    return new Map(places.map((place, k) => [place, flat.start[i] + k]));
  });
  const term = (variable: number) => termOf.get(variable) ?? -1;
  const products = noProducts();
  for (const { first, second, rows, cols, values } of bilinear) {
    values.forEach((value, k) => {
      const place = rows[k] * size + cols[k];
      products.first.push(first);
      products.second.push(second);
      products.firstSlots.push(slots[term(first)].get(place) ?? -1);
      products.secondSlots.push(slots[term(second)].get(place) ?? -1);
      products.values.push(value);
    });
  }
  return {
    ...flat,
    values: copyOf(flat.linear),
    products,
    smoothTerms: smooth?.variables.map(term) ?? [],
  };
}

/** The linear terms, with zeros wherever the other parts give a derivative entries. */
function widenedTerms({ size, linear, bilinear = [], smooth }: Block): LinearTerm[] {
  const terms = new Map<number, Map<number, number>>();
  const add = (variable: number, place: number, value: number) => {
    const entries = terms.get(variable) ?? new Map<number, number>();
    terms.set(variable, entries.set(place, (entries.get(place) ?? 0) + value));
  };
  for (const { variable, rows, cols, values } of linear)
    values.forEach((value, k) => add(variable, rows[k] * size + cols[k], value));
  for (const { first, second, rows, cols } of bilinear)
    for (const variable of [first, second])
      rows.forEach((row, k) => add(variable, row * size + cols[k], 0));
  for (const variable of smooth?.variables ?? [])
    for (let i = 0; i < size; i++) for (let j = i; j < size; j++) add(variable, i * size + j, 0);
  return Array.from(terms, ([variable, entries]) => ({
    variable,
    rows: Array.from(entries.keys(), (place) => Math.floor(place / size)),
    cols: Array.from(entries.keys(), (place) => place % size),
    values: [...entries.values()],
  }));
}

function flatten(size: number, terms: readonly LinearTerm[]): Derivatives {
  const sorted = terms.toSorted((a, b) => a.values.length - b.values.length);
  const [rows, cols, at, weights]: number[][] = [[], [], [], []];
  const start = [0];
  const linear = allocate(terms.reduce((count, { values }) => count + values.length, 0));
  for (const term of sorted) {
    for (let k = 0; k < term.values.length; k++) {
      const [row, col] = [term.rows[k] | 0, term.cols[k] | 0];
      linear[at.length] = term.values[k];
      rows.push(row);
      cols.push(col);
      at.push(row * size + col);
      weights.push(row === col ? 1 : 2);
    }
    start.push(at.length);
  }
  const variables = sorted.map(({ variable }) => variable | 0);
  return {
    variables,
    start,
    rows,
    cols,
    at,
    weights,
    linear,
    values: linear,
    products: NO_PRODUCTS,
    smoothTerms: [],
  };
}
