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
import { findCrossing, nominalAt, type Crossing, type Perturbation } from './lowerBound';
import type { Plant } from './plant';
import { suspect } from './suspect';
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
  /** For each step in which one was found, a value that μ attains or exceeds. */
  readonly lower: readonly { readonly frequency: number; readonly mu: number }[];
}

/** The first steps reach this factor beyond the loop's frequencies. */
const BEYOND = 10;
const [STEPS_PER_DECADE, MOST_STEPS, REFINEMENTS] = [8, 48, 50];
/** A step is lowered until a level this much lower has failed, or it is this near the lower bound. */
const SLACK = 1.03;
const [LOWEST, HIGHEST] = [1 / FURTHEST, 1e9];
const PROBES = 12;

class Staircase {
  readonly steps: Step[];
  private readonly crossings: (Crossing & { readonly model: number })[] = [];

  constructor(
    private readonly plants: readonly Plant[],
    private readonly parameters: readonly Variable[],
    edges: readonly number[],
  ) {
    this.steps = edges.slice(1).map((edge, k) => ({ band: [edges[k], edge], upper: Infinity }));
  }

  get bounds(): MuBounds {
    const lower = this.steps.flatMap(({ band }) => this.bestIn(band) ?? []);
    return { steps: [...this.steps], lower: lower.map(({ frequency, mu }) => ({ frequency, mu })) };
  }

  /** Brings a step down as far as can be proven, and seeks a crossing in it. */
  lowerStep(k: number): void {
    const { band, upper } = this.steps[k];
    const frequency = band[1] < Infinity ? Math.sqrt(band[0] * band[1]) : 2 * band[0];
    this.plants.forEach((plant, model) => {
      const distance = ({ frequency: at }: Crossing) => Math.abs(Math.log(at / frequency)) || 0;
      const known = this.crossings.filter((crossing) => crossing.model === model);
      const [nearest] = known.sort((a, b) => distance(a) - distance(b));
      const starts = [
        nominalAt(plant, this.parameters, frequency),
        ...(nearest ? [{ ...nearest, frequency }] : []),
      ];
      this.seek(model, starts);
    });
    let [failed, proven] = [Math.max(LOWEST / SLACK, this.bestIn(band)?.mu ?? 0), upper];
    let doubt: ReturnType<typeof this.doubtAt>;
    for (
      let stride = SLACK;
      proven > SLACK * failed * (1 + 1e-9) && failed < HIGHEST;
      stride **= 3
    ) {
      const level = Math.min(failed * stride, Math.sqrt(failed * proven), HIGHEST);
      const met = this.doubtAt(band, level);
      [failed, proven, doubt] = met ? [level, proven, met] : [failed, level, doubt];
    }
    this.steps[k] = { band, upper: proven };
    if (doubt && doubt.start.frequency < Infinity) this.seek(doubt.model, [doubt.start], true);
  }

  /** Halves the step that stands furthest above its neighbours, and returns its place. */
  splitWorst(): number | undefined {
    const scores = this.steps.map(({ band: [low, high], upper }, k) => {
      if (!(low > 0 && high < Infinity && upper < Infinity)) return 0;
      const beside = Math.min(this.steps[k - 1].upper, this.steps[k + 1].upper);
      return (upper - SLACK * beside) * Math.log(high / low) ** 0.5;
    });
    const k = scores.indexOf(Math.max(...scores));
    if (!(scores[k] > 0)) return undefined;
    const { band, upper } = this.steps[k];
    const cut = Math.sqrt(band[0] * band[1]);
    this.steps.splice(k, 1, { band: [band[0], cut], upper }, { band: [cut, band[1]], upper });
    return k;
  }

  private bestIn([low, high]: Interval): Crossing | undefined {
    const inside = this.crossings.filter(({ frequency }) => low <= frequency && frequency < high);
    return inside.sort((a, b) => b.mu - a.mu)[0];
  }

  /** Nothing if μ is proven to be below the level on the band, and otherwise where a crossing may be. */
  private doubtAt(band: Interval, level: number) {
    const box = scaledBox(this.parameters, 1 / level);
    for (const [model, plant] of this.plants.entries()) {
      const cell = cellOf(plant, box, { line: 0, size: 1 / level });
      const swept = cell && sweep(cell, [band], { probes: PROBES });
      if (swept?.open.length === 0) continue;
      const start = nominalAt(plant, this.parameters, swept?.obstacle?.frequency ?? band[0]);
      return { model, start: { ...start, values: suspect(box, swept?.obstacle) } };
    }
    return undefined;
  }

  /** Keeps the best crossing from these starts and, if it is high or `peak` is set, that at the nearest peak. */
  private seek(model: number, starts: readonly Perturbation[], peak = false): void {
    const from = (start: Perturbation, free: boolean) =>
      findCrossing(this.plants[model], this.parameters, start, free) ?? [];
    const [best] = starts.flatMap((start) => from(start, false)).sort((a, b) => b.mu - a.mu);
    const highest = best && this.crossings.every(({ mu }) => mu < best.mu * SLACK);
    const found = [best ?? [], peak || highest ? from(best ?? starts[0], true) : []].flat();
    this.crossings.push(...found.map((crossing) => ({ ...crossing, model })));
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
