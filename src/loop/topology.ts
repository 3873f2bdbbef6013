import { allocate } from '../linalg/allocate';
import { NumericalError } from '../linalg/errors';
import { solve } from '../linalg/lu';
import { add, clone, identity, place, range, select, slice } from '../linalg/matrix';
import { zeros, type Matrix } from '../linalg/matrix';
import type { Slope } from '../lti/dual';
import { InputError } from '../lti/inputError';
import { slotsOf } from '../lti/irrational/part';
import type { Entry } from '../lti/realisation/circuit';
import type { System } from '../lti/system';
import { components, reachable, reversed, type Graph } from './graph';
import type { Interconnection, Varying } from './interconnection';

/** Which states and dead times to keep. */
export type Selection =
  | 'all'
  /** Those in a feedback loop that runs through a signal. */
  | 'inLoops'
  /** Those on a path between two sets of unknowns. */
  | { readonly from: readonly number[]; readonly to: readonly number[] }
  | { readonly only: readonly number[] };

/** The derivative of the entry (row, col) of S with respect to one variable. */
export interface EntrySlope extends Slope {
  readonly row: number;
  readonly col: number;
}

/** The loop with its signals eliminated. */
export interface Closure {
  /** From a test input on every signal to every signal. */
  readonly system: System;
  readonly slopes: readonly EntrySlope[];
  readonly delaySlopes: readonly (readonly Slope[])[];
}

/**
 * An interconnection with some signals cut open and some states left out. What the writer of the
 * k-th cut signal gives becomes, negated, one more signal: `returning(k)`.
 */
export class Topology {
  /** The new position of each unknown, or −1 if it is left out. */
  readonly position: number[];
  private readonly states: number;
  private readonly internals: number;
  private readonly base: Matrix;
  /** The signals, in groups that each depend directly only on earlier groups and on themselves. */
  private readonly order: number[][];

  constructor(
    private readonly whole: Interconnection,
    private readonly cuts: readonly number[],
    selection: Selection,
  ) {
    const size = whole.internals + whole.signals.count + cuts.length;
    const graph: number[][] = range(size).map(() => []);
    for (const { row, col } of [...whole.fixed, ...whole.initial.entries])
      graph[col].push(this.rowOf(row));
    // Any slot of a part may act on any other.
    for (const { first, part } of whole.initial.parts) {
      const slots = range(slotsOf(part), whole.states + first);
      slots.forEach((slot, k) => graph[slot].push(slots[(k + 1) % slots.length]));
    }
    const kept = new Set(keptUnknowns(graph, whole.internals, selection));
    let next = 0;
    this.position = range(size).map((i) => (i >= whole.internals || kept.has(i) ? next++ : -1));
    this.states = this.position.slice(0, whole.states).filter((i) => i >= 0).length;
    this.internals = next - whole.signals.count - cuts.length;
    this.base = zeros(next, next);
    this.scatter(this.base, whole.fixed);
    const direct = graph
      .slice(whole.internals)
      .map((targets) => targets.map((i) => i - whole.internals).filter((i) => i >= 0));
    this.order = components(direct).map((group) => group.map((i) => i + this.internals));
  }

  static returning(whole: Interconnection, cut: number): number {
    return whole.internals + whole.signals.count + cut;
  }

  close({ entries, delays, parts: all }: Varying): Closure {
    const M = clone(this.base);
    const slopes = this.scatter(M, entries);
    this.eliminateSignals(M);
    const kept = delays.filter((_, i) => this.position[this.whole.states + i] >= 0);
    const system = { states: this.states, delays: kept.map((time) => time.value), matrix: M };
    const parts = all
      .map((own) => ({ ...own, first: this.position[this.whole.states + own.first] - this.states }))
      .filter(({ first }) => first >= 0);
    return {
      system: parts.length > 0 ? { ...system, parts } : system,
      slopes,
      delaySlopes: kept.map((time) => time.slopes),
    };
  }

  private rowOf(row: number): number {
    const cut = this.cuts.indexOf(row);
    return cut < 0 ? row : Topology.returning(this.whole, cut);
  }

  private scatter(S: Matrix, entries: readonly Entry[]): EntrySlope[] {
    const slopes: EntrySlope[] = [];
    for (const entry of entries) {
      const target = this.rowOf(entry.row);
      const sign = target === entry.row ? 1 : -1;
      const [row, col] = [this.position[target], this.position[entry.col]];
      if (row < 0 || col < 0) continue;
      S.data[row * S.cols + col] += sign * entry.gain.value;
      for (const { variable, slope } of entry.gain.slopes) {
        slopes.push({ row, col, variable, slope: sign * slope });
      }
    }
    return slopes;
  }

  /**
   * Turns S into the map from [x; w; d]. Substituting in the order of the signal flow keeps
   * structural zeros exact; only a true algebraic loop needs a linear solve.
   */
  private eliminateSignals(M: Matrix): void {
    const { cols: size, data } = M;
    const gains = allocate(size);
    const substitute = (row: number, unsolved: readonly number[]) => {
      for (let j = this.internals; j < size; j++) {
        gains[j] = data[row * size + j];
        data[row * size + j] = Number(j === row);
      }
      for (let j = this.internals; j < size; j++) {
        if (gains[j] === 0 || unsolved.includes(j)) continue;
        for (let k = 0; k < size; k++) data[row * size + k] += gains[j] * data[j * size + k];
      }
    };
    for (const group of this.order) {
      const looped = group.length > 1 || data[group[0] * size + group[0]] !== 0;
      const around = looped ? select(M, group, group) : undefined;
      for (const row of group) substitute(row, group);
      if (!around) continue;
      const solved = this.solveAlgebraicLoop(group, around, select(M, group, range(size)));
      group.forEach((row, k) => place(M, row, 0, slice(solved, k, 0, 1, size)));
    }
    for (let row = 0; row < this.internals; row++) substitute(row, []);
  }

  private solveAlgebraicLoop(group: readonly number[], around: Matrix, sources: Matrix): Matrix {
    try {
      const solved = solve(add(identity(group.length), around, -1), sources);
      // A signal's response to its own test input has no unit, and is huge only by cancellation.
      if (group.every((col, k) => Math.abs(solved.data[k * solved.cols + col]) < 1e12))
        return solved;
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
    }
    const blocks = this.whole.placements
      .filter(({ rows }) => rows.some((row) => group.includes(this.position[row])))
      .map(({ name }) => name);
    throw new InputError(
      `The algebraic loop through ${blocks.join(', ')} is ill-posed: its direct gain is 1, so it has no solution. Change a gain or a sign, or add a lag.`,
      { blocks },
    );
  }
}

function keptUnknowns(graph: Graph, internals: number, selection: Selection): readonly number[] {
  if (selection === 'all') return range(internals);
  if (selection === 'inLoops') {
    return components(graph)
      .filter((group) => group.some((i) => i >= internals))
      .flat();
  }
  if ('only' in selection) return selection.only;
  const downstream = new Set(reachable(graph, selection.from));
  return reachable(reversed(graph), selection.to).filter((i) => downstream.has(i));
}
