import { identity, join, slice, toRows, type Matrix } from '../../linalg/matrix';
import type { Block } from '../../loop/blockType';
import type { Scalar } from '../../loop/fields';
import { diagonal, table } from '../../loop/shapes';
import { Signals } from '../../loop/signals';

/** Signals that Δ writes, and that it reads. */
export interface Ports {
  readonly from: readonly string[];
  readonly to: readonly string[];
}

/** Collects the blocks that stand in for a design's own. */
export class Diagram {
  readonly blocks: Block[] = [];
  private readonly widths: Record<string, number>;

  constructor(signals: Signals) {
    this.widths = Object.fromEntries(signals.widths);
  }

  get signals(): Signals {
    return new Signals(this.blocks, this.widths);
  }

  signal(width: number): string {
    let name = `Δ ${Object.keys(this.widths).length}`;
    while (name in this.widths) name += '′';
    this.widths[name] = width;
    return name;
  }

  /** A helper block, from these signals to a new one or to `out`. Returns its outputs. */
  add(
    type: string,
    inputs: readonly string[],
    out: number | readonly string[],
    fields: Readonly<Record<string, unknown>>,
  ): string[] {
    const outputs = typeof out === 'number' ? [this.signal(out)] : [...out];
    this.blocks.push({
      name: `Δ ${outputs.join()}`,
      type,
      in: [...inputs],
      out: outputs,
      ...fields,
    });
    return outputs;
  }

  /** The block [ẋ; out] = matrix · [x; in]. */
  addSystem(block: Pick<Block, 'name' | 'in' | 'out'>, states: number, matrix: Matrix): void {
    const [n, outputs, inputs] = [states, matrix.rows - states, matrix.cols - states];
    const part = (top: number, left: number, rows: number, cols: number) =>
      toRows(slice(matrix, top, left, rows, cols));
    const D = part(n, n, outputs, inputs);
    this.blocks.push(
      n === 0
        ? { ...block, type: 'gain', k: D }
        : {
            ...block,
            type: 'ss',
            A: part(0, 0, n, n),
            B: part(0, n, n, inputs),
            C: part(n, 0, outputs, n),
            D,
          },
    );
  }

  /** out = weight · Δ · in, plus `in` itself if `relative`, with Δ left open. */
  addUnknown(
    { in: inputs, out }: Pick<Block, 'in' | 'out'>,
    weight: Scalar,
    relative: boolean,
  ): Ports {
    const width = this.width(out);
    const from = [this.signal(width)];
    const tf = diagonal({ inputs: width, outputs: width }, weight);
    const error = this.add('tf', from, relative ? width : out, { tf });
    const I = identity(width);
    if (relative) this.add('gain', [...inputs, ...error], out, { k: toRows(join([[I, I]])) });
    // A signal exists only while some block names it.
    else this.add('gain', inputs, 1, { k: table(1, this.width(inputs), () => 0) });
    return { from, to: inputs };
  }

  width(names: readonly string[]): number {
    return names.reduce((total, name) => total + this.widths[name], 0);
  }
}
