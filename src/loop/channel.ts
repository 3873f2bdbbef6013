import {
  blockDiagonal,
  identity,
  multiply,
  range,
  tabulate,
  zeros,
  type Matrix,
} from '../linalg/matrix';
import type { Slope } from '../lti/dual';
import type { Dynamics } from '../lti/dynamics';
import { internalCount, type System } from '../lti/system';
import { once } from '../optim/pieces';
import type { Closure, EntrySlope } from './topology';

/**
 * How a channel's matrix depends on the variables: d(matrix) = left · dS · right, where dS has
 * the entries `slopes`. A column of `left` injects where a tuned block writes, and a row of
 * `right` reads what it reads.
 */
export interface Sensitivity {
  readonly left: Matrix;
  readonly right: Matrix;
  readonly slopes: readonly EntrySlope[];
  readonly delaySlopes: readonly (readonly Slope[])[];
  readonly variables: number;
}

/** The closed loop between chosen inputs and outputs. Every goal is a function of one. */
export interface Channel {
  readonly system: System;
  readonly dynamics: Dynamics;
  sensitivity(): Sensitivity;
}

/** The channel from additions to the equations `inputs` to the unknowns `outputs`. */
export function channelOf(
  { system, slopes, delaySlopes }: Closure,
  dynamics: Dynamics,
  inputs: readonly number[],
  outputs: readonly number[],
  variables: number,
): Channel {
  const internals = internalCount(system);
  const { cols: size, data } = system.matrix;
  // An internal variable used as a port is a unit row or column, marked by a negative index.
  const ports = (indices: readonly number[]) => indices.map((i) => (i < internals ? ~i : i));
  const part = (rows: readonly number[], cols: readonly number[]) => {
    const M = zeros(rows.length, cols.length);
    for (let i = 0, k = 0; i < rows.length; i++) {
      for (let j = 0; j < cols.length; j++, k++) {
        if (rows[i] >= 0 && cols[j] >= 0) M.data[k] = data[rows[i] * size + cols[j]];
        else if (rows[i] === ~cols[j]) M.data[k] = 1;
      }
    }
    return M;
  };
  const rows = range(internals).concat(ports(outputs));
  const cols = range(internals).concat(ports(inputs));
  return {
    system: { ...system, matrix: part(rows, cols) },
    dynamics,
    sensitivity: once(() => {
      const written = [...new Set(slopes.map(({ row }) => row))];
      const read = [...new Set(slopes.map(({ col }) => col))];
      return {
        left: part(rows, ports(written)),
        right: part(ports(read), cols),
        slopes: slopes.map(({ row, col, variable, slope }) => ({
          row: written.indexOf(row),
          col: read.indexOf(col),
          variable,
          slope,
        })),
        delaySlopes,
        variables,
      };
    }),
  };
}

/** The channel T − amount · I, or with the identity only from port `first` on. */
export function minusIdentity(channel: Channel, amount: number, first = 0): Channel {
  const { rows, cols, data } = channel.system.matrix;
  const from = internalCount(channel.system) + first;
  const entry = (i: number, j: number) => data[i * cols + j] - (i === j && i >= from ? amount : 0);
  return { ...channel, system: { ...channel.system, matrix: tabulate(rows, cols, entry) } };
}

/** The channel T · weights, for a constant matrix of weights. */
export function withInputWeights(channel: Channel, weights: Matrix): Channel {
  const map = blockDiagonal([identity(internalCount(channel.system)), weights]);
  return {
    dynamics: channel.dynamics,
    system: { ...channel.system, matrix: multiply(channel.system.matrix, map) },
    sensitivity: once(() => ({
      ...channel.sensitivity(),
      right: multiply(channel.sensitivity().right, map),
    })),
  };
}
