import { add, identity, join, multiply, range, select, slice } from '../linalg/matrix';
import { transpose, zeros, type Matrix } from '../linalg/matrix';
import { solve } from '../linalg/lu';
import type { PlacedPart } from './irrational/part';

/** ẋ = Ax + Bu, y = Cx + Du. */
export interface StateSpace {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

/**
 * A linear system with exact dead times: [ẋ; z; y] = matrix · [x; w; u], where
 * wᵢ(t) = zᵢ(t − delays[i]). Together x and w are its internal variables. Each pair of w and z is a
 * slot, and a system without slots has finitely many poles.
 */
export interface System {
  readonly states: number;
  readonly delays: readonly number[];
  /** Irrational and measured blocks, if there are any. They take the place of dead times of 0. */
  readonly parts?: readonly PlacedPart[];
  readonly matrix: Matrix;
}

export const internalCount = (system: System): number => system.states + system.delays.length;
export const inputCount = (system: System): number => system.matrix.cols - internalCount(system);
export const outputCount = (system: System): number => system.matrix.rows - internalCount(system);

export function fromStateSpace({ A, B, C, D }: StateSpace): System {
  const matrix = join([
    [A, B],
    [C, D],
  ]);
  return { states: A.rows, delays: [], matrix };
}

/** The four matrices. Any dead times appear as the first inputs and outputs. */
export function toStateSpace({ states: n, matrix }: System): StateSpace {
  const outputs = matrix.rows - n;
  const inputs = matrix.cols - n;
  return {
    A: slice(matrix, 0, 0, n, n),
    B: slice(matrix, 0, n, n, inputs),
    C: slice(matrix, n, 0, outputs, n),
    D: slice(matrix, n, n, outputs, inputs),
  };
}

/** The internal variables, followed by the listed inputs or outputs. */
function withInternals(system: System, ports: readonly number[]): number[] {
  const internals = internalCount(system);
  return [...range(internals), ...ports.map((port) => internals + port)];
}

/** The system from the listed inputs to the listed outputs. */
export function subsystem(
  system: System,
  outputs: readonly number[],
  inputs: readonly number[],
): System {
  const rows = withInternals(system, outputs);
  return { ...system, matrix: select(system.matrix, rows, withInternals(system, inputs)) };
}

/** The system whose transfer matrix is the transpose. It must have no parts. */
export function transposed(system: System): System {
  return { ...system, matrix: transpose(system.matrix) };
}

/** Feeds the first outputs of `plant` back to its first inputs through `block`. */
export function closeThrough(plant: StateSpace, block: StateSpace): StateSpace {
  const { rows: ports, cols: taps } = block.D;
  const n = plant.A.rows + block.A.rows;
  const outputs = plant.D.rows - taps;
  const inputs = plant.D.cols - ports;
  const [np, nb] = [plant.A.rows, block.A.rows];
  // Each matrix below maps [plant state; block state; remaining inputs] to the quantity named.
  const freeTap = join([
    [slice(plant.C, 0, 0, taps, np), zeros(taps, nb), slice(plant.D, 0, ports, taps, inputs)],
  ]);
  const freePort = join([[zeros(ports, np), block.C, zeros(ports, inputs)]]);
  const through = slice(plant.D, 0, 0, taps, ports);
  const port = solve(
    add(identity(ports), multiply(block.D, through), -1),
    add(freePort, multiply(block.D, freeTap)),
  );
  const tap = add(freeTap, multiply(through, port));
  const plantRate = join([[plant.A, zeros(np, nb), slice(plant.B, 0, ports, np, inputs)]]);
  const blockRate = join([[zeros(nb, np), block.A, zeros(nb, inputs)]]);
  const output = join([
    [
      slice(plant.C, taps, 0, outputs, np),
      zeros(outputs, nb),
      slice(plant.D, taps, ports, outputs, inputs),
    ],
  ]);
  const matrix = join([
    [add(plantRate, multiply(slice(plant.B, 0, 0, np, ports), port))],
    [add(blockRate, multiply(block.B, tap))],
    [add(output, multiply(slice(plant.D, taps, 0, outputs, ports), port))],
  ]);
  return toStateSpace({ states: n, delays: [], matrix });
}

/** The signal passes through `first` and then through `second`. */
export function series(first: StateSpace, second: StateSpace): StateSpace {
  return {
    A: join([
      [first.A, zeros(first.A.rows, second.A.rows)],
      [multiply(second.B, first.C), second.A],
    ]),
    B: join([[first.B], [multiply(second.B, first.D)]]),
    C: join([[multiply(second.D, first.C), second.C]]),
    D: multiply(second.D, first.D),
  };
}

/** The system y = D u, without states. */
export function staticGain(D: Matrix): StateSpace {
  return { A: zeros(0, 0), B: zeros(0, D.cols), C: zeros(D.rows, 0), D };
}
