import { NumericalError } from '../linalg/errors';
import { range } from '../linalg/matrix';
import { isConstant, variable, type Dual } from '../lti/dual';
import type { Scope } from '../lti/expression/evaluate';
import { InputError, within } from '../lti/inputError';
import type { PlacedPart } from '../lti/irrational/part';
import { LIMITS } from '../lti/limits';
import type { Entry, Realisation } from '../lti/realisation/circuit';
import { blockType } from './blocks';
import type { Block } from './blockType';
import { signalName, type Signals } from './signals';
import { resolveNumbers, type Variable } from './variables';

/** Where a block sits among the loop's unknowns. */
export interface Placement {
  readonly name: string;
  readonly states: readonly number[];
  /** The unknown that each row of its realisation defines, and that each column reads. */
  readonly rows: readonly number[];
  readonly cols: readonly number[];
}

/** The numbers of the loop that depend on the variables. */
export interface Varying {
  readonly entries: readonly Entry[];
  readonly delays: readonly Dual[];
  readonly parts: readonly PlacedPart[];
}

export const inBlock = <T>(block: Block, action: () => T): T =>
  within(`Block ${block.name}`, { blocks: [block.name] }, action);

/**
 * Blocks wired by their signals into one square matrix S: [ẋ; z; v] = S · [x; w; v] + [0; 0; d],
 * with states x, delayed signals w(t) = z(t − τ), named signals v and test inputs d. Blocks that
 * do not depend on the variables are realised once.
 */
export class Interconnection {
  readonly states: number;
  /** The number of states and dead times. */
  readonly internals: number;
  readonly placements: readonly Placement[];
  readonly fixed: readonly Entry[];
  /** The varying numbers at the first point, which show where S can be non-zero. */
  readonly initial: Varying;
  readonly warnings: string[] = [];
  private readonly realisers: ((scope: Scope, x: ArrayLike<number>) => Realisation)[];
  private readonly first: Realisation[];
  /** For each block, whether it depends on the variables. */
  readonly varies: readonly boolean[];

  constructor(
    blocks: readonly Block[],
    readonly signals: Signals,
    private readonly scope: Scope,
    readonly variables: readonly Variable[],
    x: ArrayLike<number>,
    /** See `Dynamics`. */
    readonly tolerance?: number,
  ) {
    this.realisers = blocks.map((block) => this.realiser(block));
    const start = this.scopeAt(x);
    let [states, delays] = [0, 0];
    this.first = this.realisers.map((realise) => {
      const part = realise(start, x);
      states += part.states;
      delays += part.delays.length;
      if (states <= LIMITS.states && delays <= LIMITS.delays) return part;
      throw new InputError(
        `The loop has more than ${states > LIMITS.states ? `${LIMITS.states} states` : `${LIMITS.delays} dead times and channels of irrational blocks`}, which is the limit. Reduce the model.`,
      );
    });
    [this.states, this.internals] = [states, states + delays];
    let [state, delay] = [0, states];
    this.placements = blocks.map((block, k) => {
      const own = range(this.first[k].states, state);
      const inner = [...own, ...range(this.first[k].delays.length, delay)];
      [state, delay] = [state + own.length, delay + this.first[k].delays.length];
      const rows = [...inner, ...this.unknowns(block.out)];
      const cols = [...inner, ...this.unknowns(block.in.map(signalName))];
      return { name: block.name, states: own, rows, cols };
    });
    this.varies = this.first.map(
      ({ entries, delays, parts = [] }) =>
        !entries.every(({ gain }) => isConstant(gain)) ||
        !delays.every(isConstant) ||
        parts.some(({ part }) => part.slopes.length > 0),
    );
    this.fixed = this.first.flatMap((part, k) => (this.varies[k] ? [] : this.placed(part, k)));
    this.initial = this.gather(this.first);
  }

  /** The positions of the named signals among the unknowns. */
  unknowns(names: readonly string[]): number[] {
    return this.signals.indices(names).map((index) => this.internals + index);
  }

  placement(name: string): Placement {
    const found = this.placements.find((placement) => placement.name === name);
    if (found) return found;
    const known = this.placements.map((placement) => placement.name).join(', ');
    throw new InputError(`there is no block "${name}". The blocks are ${known}.`, {
      field: 'block',
    });
  }

  at(x: ArrayLike<number>): Varying {
    const scope = this.scopeAt(x);
    const parts = this.first.map((part, k) =>
      this.varies[k] ? this.realisers[k](scope, x) : part,
    );
    const shapeOf = ({ states, delays }: Realisation) => `${states} ${delays.length}`;
    if (parts.some((part, k) => this.varies[k] && shapeOf(part) !== shapeOf(this.first[k]))) {
      throw new NumericalError('A block changed its order.');
    }
    return this.gather(parts);
  }

  private gather(blocks: readonly Realisation[]): Varying {
    const [delays, parts] = [[] as Dual[], [] as PlacedPart[]];
    for (const block of blocks) {
      for (const own of block.parts ?? []) parts.push({ ...own, first: own.first + delays.length });
      delays.push(...block.delays);
    }
    const entries = blocks.flatMap((block, k) => (this.varies[k] ? this.placed(block, k) : []));
    return { entries, delays, parts };
  }

  private placed({ entries }: Realisation, k: number): Entry[] {
    const { rows, cols } = this.placements[k];
    return entries.map(({ row, col, gain }) => ({ row: rows[row], col: cols[col], gain }));
  }

  /** The parameters, with the tuned ones as variables at x. */
  scopeAt(x: ArrayLike<number>): Scope {
    const values = new Map(this.scope.values);
    this.variables.forEach(({ block, name }, index) => {
      if (block === undefined) values.set(name, variable(index, x[index]));
    });
    return this.scope.with(values);
  }

  private realiser(block: Block) {
    const type = blockType(block);
    const size = this.signals.size(block);
    const numbers = inBlock(block, () => type.numbers(block, size, this.signals.widths));
    const own = this.variables
      .map((v, index) => ({ ...v, index }))
      .filter((v) => v.block === block.name);
    const warn = (message: string) => {
      const warning = `Block ${block.name}: ${message}`;
      if (!this.warnings.includes(warning)) this.warnings.push(warning);
    };
    return (scope: Scope, x: ArrayLike<number>) =>
      inBlock(block, () => {
        const resolved = resolveNumbers(block, numbers, scope, own, x);
        const part = type.realise(resolved, { block, ...size, scope, warn });
        if (part.entries.every(({ gain }) => Math.abs(gain.value) < 1e150)) return part;
        throw new InputError('its numbers are too large to compute with. Choose other units.');
      });
  }
}
