import { range } from '../linalg/matrix';
import { InputError } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import type { Block, Size } from './blockType';

/** Whether a sum subtracts this input. */
export const isSubtracted = (input: string): boolean => input.startsWith('-');

/** The signal that a block's input names, without any sign. */
export const signalName = (input: string): string => input.replace(/^[-+]/, '');

/** The named signals of a diagram, laid out one after another as scalars. */
export class Signals {
  readonly widths = new Map<string, number>();
  /** The number of scalars. */
  readonly count: number = 0;
  private readonly offsets = new Map<string, number>();

  constructor(blocks: readonly Block[], widths: Readonly<Record<string, number>> = {}) {
    for (const name of blocks.flatMap((block) => [...block.in.map(signalName), ...block.out])) {
      if (this.widths.has(name)) continue;
      const width = Object.hasOwn(widths, name) ? widths[name] : 1;
      this.offsets.set(name, this.count);
      this.widths.set(name, width);
      this.count += width;
    }
    if (this.count > LIMITS.signals) {
      throw new InputError(
        `The signals' widths add up to ${this.count}; the limit is ${LIMITS.signals}.`,
        { field: 'widths' },
      );
    }
  }

  /** The scalars of the named signals, in order. `y[2]` names one channel of a vector, from 1. */
  indices(names: readonly string[]): number[] {
    return names.flatMap((name) => {
      const whole = this.widths.get(name);
      if (whole !== undefined) return range(whole, this.offsets.get(name));
      const [, vector = '', channel] = /^(.+)\[([1-9]\d*)\]$/.exec(name) ?? [];
      if (Number(channel) <= (this.widths.get(vector) ?? 0)) {
        return this.indices([vector])[Number(channel) - 1];
      }
      const known = [...this.widths.keys()].slice(0, 30).join(', ');
      throw new InputError(`there is no signal "${name}". The signals are ${known}.`, {
        signal: name,
      });
    });
  }

  /** A name for each scalar of the named signals: `y`, or `y[1]` and `y[2]`. */
  channels(names: readonly string[]): string[] {
    return names.flatMap((name) => {
      const width = this.indices([name]).length;
      return width === 1 ? [name] : range(width, 1).map((k) => `${name}[${k}]`);
    });
  }

  size(block: Block): Size {
    return {
      inputs: this.indices(block.in.map(signalName)).length,
      outputs: this.indices(block.out).length,
    };
  }
}
