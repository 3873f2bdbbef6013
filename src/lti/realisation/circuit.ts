import { zeros, type Matrix } from '../../linalg/matrix';
import { constant, isZero, multiply, ONE, type Dual } from '../dual';
import { InputError } from '../inputError';
import type { PlacedPart } from '../irrational/part';
import type { System } from '../system';

export interface Entry {
  readonly row: number;
  readonly col: number;
  readonly gain: Dual;
}

/** A `System` in sparse form, with the derivatives of its numbers. Entries at one place add up. */
export interface Realisation {
  readonly states: number;
  readonly delays: readonly Dual[];
  readonly parts?: readonly PlacedPart[];
  readonly inputs: number;
  readonly outputs: number;
  readonly entries: readonly Entry[];
}

interface Node {
  readonly kind: 'state' | 'delay' | 'port';
  readonly index: number;
}

/** A weighted sum of states, delayed signals and inputs. */
export type Signal = readonly { readonly node: Node; readonly gain: Dual }[];

export function amplify(gain: Dual, signal: Signal): Signal {
  if (isZero(gain)) return [];
  return signal.map((term) => ({ node: term.node, gain: multiply(gain, term.gain) }));
}

export function sum(...signals: Signal[]): Signal {
  const terms: Signal[number][] = [];
  for (const signal of signals) for (const term of signal) terms.push(term);
  return terms;
}

/** The matrix `gains` times the vector `signals`. */
export function mix(gains: readonly (readonly Dual[])[], signals: readonly Signal[]): Signal[] {
  return gains.map((row) => sum(...row.map((gain, j) => amplify(gain, signals[j]))));
}

/** The sum of vectors of signals. */
export const sumEach = (...vectors: (readonly Signal[])[]): Signal[] =>
  vectors[0].map((_, i) => sum(...vectors.map((vector) => vector[i])));

/** Lets a block be written as its differential equations. */
export class Circuit {
  readonly inputs: readonly Signal[];
  private readonly rates: Signal[] = [];
  private readonly delayed: { signal: Signal; time: Dual }[] = [];

  constructor(inputs: number) {
    this.inputs = Array.from({ length: inputs }, (_, index) => unit('port', index));
  }

  /** Adds `count` states. `rates` gives their derivatives, in terms of the states themselves. */
  integrate(count: number, rates: (states: Signal[]) => readonly Signal[]): Signal[] {
    const first = this.rates.length;
    const states = Array.from({ length: count }, (_, i) => unit('state', first + i));
    this.rates.push(...rates(states));
    return states;
  }

  delay(signal: Signal, time: Dual): Signal {
    if (time.value < 0) {
      throw new InputError(
        'a negative dead time would look into the future. Write a delay as exp(-2*s).',
      );
    }
    if (isZero(time)) return signal;
    return unit('delay', this.delayed.push({ signal, time }) - 1);
  }

  /** Adds a system without dead time, driven by `inputs`, and returns its outputs. */
  embed(part: Realisation, inputs: readonly Signal[]): Signal[] {
    const rows: Signal[][] = Array.from({ length: part.states + part.outputs }, () => []);
    this.integrate(part.states, (states) => {
      const columns = [...states, ...inputs];
      for (const { row, col, gain } of part.entries) rows[row].push(amplify(gain, columns[col]));
      return rows.slice(0, part.states).map((terms) => sum(...terms));
    });
    return rows.slice(part.states).map((terms) => sum(...terms));
  }

  finish(outputs: readonly Signal[]): Realisation {
    const states = this.rates.length;
    const offsets = { state: 0, delay: states, port: states + this.delayed.length };
    const entries: Entry[] = [];
    [...this.rates, ...this.delayed.map((d) => d.signal), ...outputs].forEach((signal, row) => {
      for (const { node, gain } of signal) {
        entries.push({ row, col: offsets[node.kind] + node.index, gain });
      }
    });
    const delays = this.delayed.map((d) => d.time);
    return { states, delays, inputs: this.inputs.length, outputs: outputs.length, entries };
  }
}

const unit = (kind: Node['kind'], index: number): Signal => [{ node: { kind, index }, gain: ONE }];

export function transposeRealisation(part: Realisation): Realisation {
  const entries = part.entries.map(({ row, col, gain }) => ({ row: col, col: row, gain }));
  return { ...part, inputs: part.outputs, outputs: part.inputs, entries };
}

/** The values of a realisation, without their derivatives. */
export function toSystem({ states, delays, parts, inputs, outputs, entries }: Realisation): System {
  const internals = states + delays.length;
  const matrix = zeros(internals + outputs, internals + inputs);
  for (const { row, col, gain } of entries) matrix.data[row * matrix.cols + col] += gain.value;
  return { states, delays: delays.map((time) => time.value), ...(parts && { parts }), matrix };
}

/** The realisation of [[A, B], [C, D]]. */
export function fromMatrix(states: number, { rows, cols, data }: Matrix): Realisation {
  const entries: Entry[] = [];
  data.forEach((value, k) => {
    if (value !== 0)
      entries.push({ row: Math.floor(k / cols), col: k % cols, gain: constant(value) });
  });
  return { states, delays: [], inputs: cols - states, outputs: rows - states, entries };
}
