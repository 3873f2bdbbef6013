import type { Atom } from './formula';
import type { Ports } from './diagram';

/**
 * A real number in Δ: an uncertain parameter, or a function of some that is not rational, which
 * then varies by itself over an interval that holds its values. It equals centre + radius · δ.
 */
export interface Quantity {
  readonly atom: Atom;
  readonly centre: number;
  readonly radius: number;
}

/** One block of Δ. It writes `rows` scalars to the signals `from`, and reads `cols` from `to`. */
export type UncertainBlock = Ports & {
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
} &
  /** δ · I, with δ in [−1, 1]. */
  (
    | { readonly kind: 'real'; readonly quantity: Quantity }
    /** Any stable system with ‖Δ‖∞ ≤ 1. */
    | { readonly kind: 'complex' }
    /** The dead time `offset` + `slope` · quantity. */
    | {
        readonly kind: 'delay';
        readonly quantity: Quantity;
        readonly offset: number;
        readonly slope: number;
      }
  );

/** Real blocks first, those of one quantity merged into one; then complex ones; then dead times. */
export function arranged(blocks: readonly UncertainBlock[]): UncertainBlock[] {
  const real = new Map<Atom, UncertainBlock>();
  for (const block of blocks) {
    if (block.kind !== 'real') continue;
    const { from = [], to = [], rows = 0 } = real.get(block.quantity.atom) ?? {};
    real.set(block.quantity.atom, {
      ...block,
      from: [...from, ...block.from],
      to: [...to, ...block.to],
      rows: rows + block.rows,
      cols: rows + block.cols,
    });
  }
  return [
    ...[...real].sort(([a], [b]) => a.id - b.id).map(([, block]) => block),
    ...blocks.filter(({ kind }) => kind === 'complex'),
    ...blocks.filter(({ kind }) => kind === 'delay'),
  ];
}
