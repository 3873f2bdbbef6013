import type { Specification } from '../design/specification';
import { rootPieces } from '../goals/poleRegion';
import { modulus } from '../linalg/complex';
import { NumericalError } from '../linalg/errors';
import { InputError } from '../lti/inputError';
import type { Channel } from '../loop/channel';
import type { Loop } from '../loop/loop';
import { highest, once, rescaled, type Piece } from '../optim/pieces';

/** What a group of goals comes to: its pieces, and whether all are met. */
export interface Standing {
  readonly pieces: readonly Piece[];
  /** The worst ratio, from the pieces; 0 without any goal. */
  readonly worst: number;
  readonly met: boolean;
}

/** Runs `action`, and returns nothing if the numbers tried make the loop meaningless. */
export function unlessDegenerate<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return undefined;
    throw error;
  }
}

/** The design at one set of values. Everything is computed when first asked for. */
export class Trial {
  /** Every loop that must be stable: each model, and the opened loops that goals speak of. */
  readonly guarded: readonly Channel[];

  constructor(
    private readonly goals: readonly Specification[],
    readonly values: Float64Array,
    readonly loops: readonly Loop[],
    private readonly thorough = false,
  ) {
    this.guarded = [
      ...this.loops.map((loop) => loop.modes()),
      ...goals.flatMap((goal) => goal.guards(this.loops)),
    ];
  }

  readonly stable = once(() => this.guarded.every(({ dynamics }) => dynamics.stable()));
  readonly hard = once(() => this.standing(true));
  readonly soft = once(() => this.standing(false));

  /** The real parts of the `most` rightmost roots of each loop, times `factor`, plus `offset`. */
  realParts(most: number, factor = 1, offset = 0): Piece[] {
    return this.guarded.flatMap((channel, k) =>
      rootPieces(channel, channel.dynamics.roots().slice(0, most), `root ${k}`, ({ re }) => [
        factor * re + offset,
        factor,
        0,
      ]),
    );
  }

  /** The size of the fastest pole of each loop without dead time, over `limit`, less 1. */
  speeds(limit: number): Piece[] {
    return this.guarded.flatMap((channel, k) => {
      const roots = channel.system.delays.length > 0 ? [] : channel.dynamics.roots();
      const fastest = roots.toSorted((a, b) => modulus(b) - modulus(a)).slice(0, 1);
      return rootPieces(channel, fastest, `speed ${k}`, (root) => {
        const size = modulus(root) || 1;
        return [modulus(root) / limit - 1, root.re / size / limit, root.im / size / limit];
      });
    });
  }

  private standing(hard: boolean): Standing {
    const found = this.goals
      .filter(({ goal }) => Boolean(goal.hard) === hard)
      .map((goal) => goal.measure(this.loops, this.thorough));
    const pieces = found.flatMap((one, k) =>
      found.length > 1 ? rescaled(one.pieces, 1, 0, `${k}:`) : one.pieces,
    );
    if (pieces.some(({ value }) => !Number.isFinite(value)))
      throw new NumericalError('A goal has no finite value.');
    return {
      pieces,
      worst: pieces.length > 0 ? highest(pieces) : 0,
      met: found.every(({ met }) => met !== false),
    };
  }
}
