// The structured singular value over frequency: 1/μ(ω) is the least factor by which the uncertain
// set must be stretched about the nominal design to put a pole at jω, in any model.
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { range } from '../../linalg/matrix';
import type { Variable } from '../../loop/variables';
import type { Interval } from '../lft/interval';
import { scaledBox } from '../lft/scaledBox';
import { boxOf } from '../search/box';
import { FURTHEST } from '../search/distance';
import { cellOf } from './cell';
import { findCrossing, nominalAt, type Crossing } from './lowerBound';
import type { Plant } from './plant';
import { sweep } from './sweep';
import { UncertainModel } from './uncertainModel';

/** μ is proven to be below `upper` at every frequency of the band. */
export interface Step {
  readonly band: Interval;
  readonly upper: number;
}

/** Plain data. */
export interface MuBounds {
  /** In order, from 0 to ∞. A step that has not been bounded is infinite. */
  readonly steps: readonly Step[];
  /** Values that μ attains or exceeds, by rising frequency. */
  readonly lower: readonly { readonly frequency: number; readonly mu: number }[];
}

/** The first steps reach this factor beyond the loop's frequencies. */
const BEYOND = 10;
const [STEPS_PER_DECADE, MOST_STEPS, REFINEMENTS] = [8, 48, 70];
/** A step is lowered until a level this much lower has failed, or it is this near the lower bound. */
const SLACK = 1.03;
const [LOWEST, HIGHEST] = [1 / FURTHEST, 1e9];
const PROBES = 12;

class Staircase {
  steps: Step[];
  private readonly crossings = new Map<number, number>();
  /** For each model, the crossing last found, from which the next search starts too. */
  private readonly latest: (Crossing | undefined)[] = [];

  constructor(
    private readonly plants: readonly Plant[],
    private readonly parameters: readonly Variable[],
    edges: readonly number[],
  ) {
    this.steps = edges.slice(1).map((edge, k) => ({ band: [edges[k], edge], upper: Infinity }));
  }

  get bounds(): MuBounds {
    const lower = [...this.crossings].map(([frequency, mu]) => ({ frequency, mu }));
    return { steps: [...this.steps], lower: lower.sort((a, b) => a.frequency - b.frequency) };
  }

  /** Brings a step down as far as can be proven. */
  lowerStep(k: number): void {
    const { band, upper } = this.steps[k];
    for (const edge of band)
      if (edge < Infinity && !this.crossings.has(edge)) this.seek(edge, false);
    if (band[0] > 0 && band[1] < Infinity && upper < Infinity)
      this.seek(Math.sqrt(band[0] * band[1]), true);
    let [failed, proven] = [Math.max(LOWEST / SLACK, ...this.within(band)), upper];
    for (
      let stride = SLACK;
      proven > SLACK * failed * (1 + 1e-9) && failed < HIGHEST;
      stride **= 3
    ) {
      const level = Math.min(failed * stride, Math.sqrt(failed * proven), HIGHEST);
      if (this.holds(band, level)) proven = level;
      else failed = level;
    }
    this.steps[k] = { band, upper: proven };
  }

  /** Halves the step that stands furthest above what is attained in it, and returns its place. */
  splitWorst(): number | undefined {
    const scores = this.steps.map(({ band: [low, high], upper }) => {
      const excess = upper - SLACK * Math.max(LOWEST, Math.min(...this.within([low, high])));
      return low > 0 && high < Infinity && upper < Infinity
        ? excess * Math.log(high / low) ** 0.5
        : 0;
    });
    const k = scores.indexOf(Math.max(...scores));
    if (!(scores[k] > 0)) return undefined;
    const { band, upper } = this.steps[k];
    const cut = Math.sqrt(band[0] * band[1]);
    this.steps.splice(k, 1, { band: [band[0], cut], upper }, { band: [cut, band[1]], upper });
    return k;
  }

  private within([low, high]: Interval): number[] {
    return [...this.crossings].flatMap(([frequency, mu]) =>
      low <= frequency && frequency <= high ? mu : [],
    );
  }

  private holds(band: Interval, level: number): boolean {
    const box = scaledBox(this.parameters, 1 / level);
    return this.plants.every((plant) => {
      const cell = cellOf(plant, box, { line: 0, size: 1 / level });
      return cell !== undefined && sweep(cell, [band], { probes: PROBES }).open.length === 0;
    });
  }

  private seek(frequency: number, free: boolean): void {
    const { parameters, crossings, latest } = this;
    if (!free) crossings.set(frequency, 0);
    this.plants.forEach((plant, model) => {
      const starts = [nominalAt(plant, parameters, frequency), free ? undefined : latest[model]];
      const found = starts.flatMap(
        (start) => (start && findCrossing(plant, parameters, { ...start, frequency }, free)) ?? [],
      );
      const [best] = found.sort((a, b) => b.mu - a.mu);
      if (!best) return;
      latest[model] = best;
      // Many starts lead to one peak, which is kept once.
      const known =
        [...crossings.keys()].find((at) => Math.abs(at - best.frequency) <= 1e-7 * at) ??
        best.frequency;
      crossings.set(known, Math.max(best.mu, crossings.get(known) ?? 0));
    });
  }
}

/**
 * Bounds μ from both sides, and yields the bounds whenever they have improved. Throws `InputError`
 * if the box is ill-posed or the design has no linear fractional form.
 */
export function* muBounds(design: Design): Generator<MuBounds, MuBounds> {
  const family = new Family(design, 'fixed');
  const models = family.members.map((_, model) => new UncertainModel(family, model));
  const spans = models.flatMap(({ span }) => span());
  const [low, high] = [Math.min(...spans) / BEYOND, Math.max(...spans) * BEYOND];
  const count = Math.min(Math.ceil(STEPS_PER_DECADE * Math.log10(high / low)), MOST_STEPS);
  const edges = [0, ...range(count + 1).map((k) => low * (high / low) ** (k / count)), Infinity];
  const staircase = new Staircase(
    models.map(({ modes }) => modes),
    boxOf(design),
    edges,
  );
  for (const k of range(edges.length - 1)) {
    staircase.lowerStep(k);
    yield staircase.bounds;
  }
  for (
    let round = 0, k;
    round < REFINEMENTS && (k = staircase.splitWorst()) !== undefined;
    round++
  ) {
    staircase.lowerStep(k);
    staircase.lowerStep(k + 1);
    yield staircase.bounds;
  }
  return staircase.bounds;
}
