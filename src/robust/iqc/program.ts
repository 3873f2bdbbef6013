// The nonsmooth program in the multipliers of some bands, their common level, and for synthesis also
// the controller and the edges between the bands.
import { blockDiagonal, identity, type Matrix } from '../../linalg/matrix';
import { once, type Piece } from '../../optim/pieces';
import { NOWHERE, type Point, type Program } from '../../optim/program';
import { unlessDegenerate } from '../../tuning/trial';
import type { Controller, Freedom } from './controller';
import type { Band, Peak } from './inequality';
import { countOf } from './multiplier';

/** The inequality is kept this far inside its limit, which leaves room for the proof. */
export const CLEARANCE = 2e-4;

/** A controller with multipliers for it. */
export interface Candidate {
  readonly controller: Controller;
  readonly bands: readonly Band[];
}

export interface Visited extends Point, Candidate {
  /** The largest eigenvalue of any band. */
  readonly worst: number;
}

/** An edge between the band `below` and the next. It is multiplied by exp(unit · offset). */
interface Edge {
  readonly below: number;
  readonly unit: number;
}

/** An edge may go this far towards its neighbours, in its units, so that no band vanishes. */
const EDGE_RANGE = 3;

function edgesOf(bands: readonly Band[]): Edge[] {
  return bands.flatMap(({ condition, span: [from, at] }, below) => {
    const above = bands[below + 1];
    if (above?.condition !== condition) return [];
    return {
      below,
      unit: Math.min(Math.log(at / from), Math.log(above.span[1] / at), 2) / (2.2 * EDGE_RANGE),
    };
  });
}

/** λ − 1 and its slope. From 1 on it grows as a logarithm, since a poor multiplier gives a huge λ. */
const excessOf = (value: number) => (value > 1 ? [Math.log(value), 1 / value] : [value - 1, 1]);

/**
 * Where `isLowered` holds for some bands, it minimises the logarithm of their common level subject to
 * every inequality. Otherwise it minimises the largest eigenvalue.
 *
 * The variables are offsets from the candidate: the tuned numbers, the edges, the level, and the multipliers.
 */
export class MultiplierProgram implements Program {
  readonly floor = 1;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly edges: readonly Edge[];
  private readonly at: {
    readonly edges: number;
    readonly level: number;
    readonly bands: readonly number[];
  };
  private readonly level: number;

  /** Without `freedom`, the controller and the edges stay. */
  constructor(
    private readonly origin: Candidate,
    private readonly isLowered: (band: Band) => boolean,
    private readonly freedom?: Freedom,
  ) {
    const { bands } = origin;
    this.edges = freedom ? edgesOf(bands) : [];
    this.level = Math.max(0, ...bands.filter(isLowered).map(({ level }) => level));
    const tuned = freedom?.coordinates.lower.length ?? 0;
    let size = tuned + this.edges.length + 1;
    const starts = bands.map(
      ({ condition }) => (size += countOf(condition.structure)) - countOf(condition.structure),
    );
    this.at = { edges: tuned, level: tuned + this.edges.length, bands: starts };
    const bound = (side: 'lower' | 'upper', sign: number) => {
      const all = new Float64Array(size)
        .fill(sign * Infinity)
        .fill(sign * EDGE_RANGE, tuned, this.at.level);
      all.set(freedom?.coordinates[side] ?? []);
      return all;
    };
    [this.lower, this.upper] = [bound('lower', -1), bound('upper', 1)];
  }

  /** A guess at the Hessian, up to a factor. */
  get shape(): Matrix | undefined {
    return (
      this.freedom &&
      blockDiagonal([this.freedom.shape, identity(this.lower.length - this.at.edges)])
    );
  }

  evaluate(x: Float64Array): Visited | Point {
    return unlessDegenerate(() => this.visit(x)) ?? NOWHERE;
  }

  private visit(x: Float64Array): Visited | Point {
    const { freedom, at } = this;
    const controller = freedom?.at(x.subarray(0, at.edges)) ?? this.origin.controller;
    const widened = (piece: Piece) => ({
      ...piece,
      gradient: once(() => x.map((_, k) => piece.gradient()[k] ?? 0)),
    });
    const walls = once(() => freedom?.walls(controller).map(widened) ?? []);
    if (freedom && !freedom.allows(controller)) return { ...NOWHERE, walls };
    const bands = this.bandsAt(x);
    const peaks = bands.map((band) => controller.inequality(band.condition).peaks(band));
    const pieces = peaks.flatMap((list, k) =>
      list.map((peak) => this.piece(controller, bands, k, peak)),
    );
    const level = {
      value: x[at.level],
      family: 'level',
      position: 0,
      gradient: once(() => x.map((_, k) => Number(k === at.level))),
    };
    const [objective, constraints] = this.level > 0 ? [[level], pieces] : [pieces, []];
    const worst = Math.max(...peaks.map((list) => list[0]?.value ?? -Infinity));
    return { objective, constraints, walls, controller, bands, worst };
  }

  private bandsAt(x: Float64Array): Band[] {
    const { origin, at } = this;
    const spans = origin.bands.map(({ span }): [number, number] => [...span]);
    this.edges.forEach(({ below, unit }, k) => {
      spans[below + 1][0] = spans[below][1] *= Math.exp(unit * x[at.edges + k]);
    });
    return origin.bands.map((band, k) => ({
      ...band,
      span: spans[k],
      multiplier: band.multiplier.moved(x.subarray(at.bands[k])),
      level: this.isLowered(band) ? this.level * Math.exp(x[at.level]) : band.level,
    }));
  }

  private piece(controller: Controller, bands: readonly Band[], index: number, peak: Peak): Piece {
    const { freedom, at } = this;
    const [excess, factor] = excessOf(peak.value);
    const gradient = () => {
      const slopes = peak.slopes();
      const whole = new Float64Array(this.lower.length);
      if (freedom) whole.set(freedom.converted(controller, slopes.tuned()));
      this.edges.forEach(({ below, unit }, k) => {
        const touches =
          (index === below || index === below + 1) && peak.frequency === bands[below].span[1];
        if (touches) whole[at.edges + k] = unit * slopes.frequency();
      });
      if (this.isLowered(this.origin.bands[index])) whole[at.level] = slopes.level;
      whole.set(slopes.multiplier, at.bands[index]);
      return whole.map((slope) => factor * slope);
    };
    const [slowest, fastest] = this.origin.controller.inequality(bands[index].condition).extent;
    return {
      value: excess + CLEARANCE,
      family: `${index} ${peak.branch}`,
      position: Math.log(Math.min(peak.frequency, 1e3 * fastest) + 1e-3 * slowest),
      gradient: once(gradient),
    };
  }
}
