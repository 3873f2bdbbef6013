// IQC analysis: for a fixed controller each band is a small problem of its own, convex in D and G.
import { complexSlice } from '../../linalg/complexMatrices';
import { largestSingularValue } from '../../linalg/svd';
import type { Condition } from './conditions';
import type { Controller } from './controller';
import { descend } from './descend';
import { GRIDS, type Band, type Inequality } from './inequality';
import { balancing, countOf } from './multiplier';
import { CLEARANCE, MultiplierProgram } from './program';

/** A band after its multiplier has been optimised. Unless it `holds`, its level is only a guess. */
export interface Fitted extends Band {
  readonly holds: boolean;
}

/** Work that yields after every iteration, so that it can be watched and stopped. */
export type Work<Result> = Generator<void, Result>;

/** The factors by which the level is raised, in turn, while no multiplier satisfies the inequality. */
const CONCESSIONS = [1.01, 10, 1e4];
/** The highest eigenvalue that counts as below 1. */
const HOLDS = 1 - CLEARANCE / 2;

/** The level that a band guarantees: 0 for stability alone, and infinite if it guarantees nothing. */
export const guaranteed = ({ holds, condition, level }: Fitted): number =>
  !holds ? Infinity : condition.goal ? level : 0;

/** One band over the condition's whole span, with a first guess at its multiplier and level. */
export function wholeBand(controller: Controller, condition: Condition): Fitted {
  const { structure, span } = condition;
  const inequality = controller.inequality(condition);
  const nodes = inequality.nodes(span).flat();
  const [row, col] = inequality.first;
  const nominal = nodes.map((at) =>
    largestSingularValue(
      complexSlice(inequality.matrix(at, 1), row, col, structure.rows - row, structure.cols - col),
    ),
  );
  const level = (condition.goal && 2 * Math.max(...nominal)) || 1;
  const multiplier = balancing(
    structure,
    nodes.map((at) => inequality.matrix(at, level)),
  );
  return { condition, span, multiplier, level, holds: false };
}

/** The band at a higher level. Δ's ports are scaled so that the goal's inputs and outputs shrink alike. */
export function conceded<B extends Band>(band: B, factor: number): B {
  const offsets = band.condition.structure.groups.map(() => -Math.log(factor) / 2);
  return { ...band, level: factor * band.level, multiplier: band.multiplier.moved(offsets) };
}

/**
 * The band at the least level that its multiplier allows on the fine grid, if there is one. The largest
 * eigenvalue is convex in 1/level², so Newton's method converges to it from the side where it fails.
 */
function tightened(inequality: Inequality, given: Band): Fitted | undefined {
  const { condition } = given;
  let band = given;
  for (let step = 0; step < 12; step++) {
    const [top] = inequality.peaks(band, GRIDS.fine);
    if (!top || top.value <= HOLDS) return { ...band, holds: true };
    if (step === 0 && top.value > inequality.peaks(band)[0].value + CLEARANCE / 4) {
      condition.hints = [...condition.hints, top.frequency].slice(-40);
    }
    const remaining = 1 + (2 * (top.value - 1 + CLEARANCE)) / top.slopes().level;
    if (!(condition.goal && remaining > 0 && remaining < 1)) break;
    band = { ...band, level: band.level / Math.sqrt(remaining) };
  }
  return undefined;
}

const iterationsFor = ({ condition }: Band) => 60 + 6 * countOf(condition.structure);

/** Looks for any multiplier that satisfies the inequality. If there is none, it gives the nearest. */
function* satisfied(controller: Controller, given: Band): Work<Fitted> {
  let nearest = given;
  let band = given;
  for (const factor of given.condition.goal ? CONCESSIONS : [1, 1]) {
    band = conceded(band, factor);
    for (const { bands, worst } of descend(
      new MultiplierProgram({ controller, bands: [band] }, () => false),
      iterationsFor(band),
    )) {
      [band] = bands;
      if (worst < 1 - 5 * CLEARANCE) break;
      yield;
    }
    const fitted = tightened(controller.inequality(band.condition), band);
    if (fitted) return fitted;
    if (nearest === given) nearest = { ...band, level: given.level };
  }
  return { ...nearest, holds: false };
}

/** One descent on the level of a band that holds. The result is checked on the fine grid. */
function* lowered(controller: Controller, from: Fitted): Work<Fitted> {
  const program = new MultiplierProgram({ controller, bands: [from] }, () => true);
  let [feasible, last]: Band[] = [from, from];
  for (const { bands, worst } of descend(program, iterationsFor(from))) {
    [last] = bands;
    if (worst <= HOLDS && last.level < feasible.level) feasible = last;
    yield;
  }
  return [last, feasible].reduce<Fitted>((best, band) => {
    const fitted =
      band.level < best.level && tightened(controller.inequality(from.condition), band);
    return fitted && fitted.level < best.level ? fitted : best;
  }, from);
}

/** Descents on one band end when one gains less than this share, and after so many. */
const ROUNDS = { gain: 2e-3, most: 4 };

/** Optimises a band's multiplier. */
export function* fit(controller: Controller, given: Band): Work<Fitted> {
  const { condition } = given;
  let best =
    tightened(controller.inequality(condition), given) ?? (yield* satisfied(controller, given));
  for (let round = 0; round < ROUNDS.most && best.holds && condition.goal; round++) {
    const [{ level }, { hints }] = [best, condition];
    best = yield* lowered(controller, best);
    // A peak that the grid had missed deserves another round.
    if (best.level > (1 - ROUNDS.gain) * level && hints === condition.hints) break;
  }
  return best;
}

/** Peaks within this of the highest hold a multiplier back. */
const ACTIVE = 0.02;

/** A frequency between those at which a band's multiplier is torn, unless only one holds it back. */
function cutOf(inequality: Inequality, band: Fitted): number | undefined {
  const peaks = inequality.peaks(band).filter(({ branch }) => branch === 0);
  const [slowest, fastest] = inequality.extent;
  const [lowest, highest] = [
    Math.min(slowest, band.span[1]) / 10,
    Math.max(fastest, band.span[0]) * 10,
  ];
  const active = peaks
    .filter(({ value }) => value >= peaks[0].value - ACTIVE * Math.max(peaks[0].value, 1))
    .map(({ frequency }) => Math.min(Math.max(frequency, lowest), highest))
    .sort((a, b) => a - b);
  // A wide gap with many peaks on either side is the best place.
  const gaps = active.slice(1).map((high, k) => ({
    at: Math.sqrt(active[k] * high),
    merit: Math.log(high / active[k]) ** 0.25 * (k + 1) * (active.length - 1 - k),
  }));
  const [from, to] = [band.span[0] || lowest, Math.min(band.span[1], highest)];
  // The peaks of a band that fails may only show that its level is too low.
  const cuts = [
    ...gaps.sort((a, b) => b.merit - a.merit).map(({ at }) => at),
    ...(band.holds ? [] : [Math.sqrt(from * to)]),
  ];
  return cuts.find((cut) => cut > band.span[0] * (1 + 1e-6) && cut < band.span[1] * (1 - 1e-6));
}

/** Splitting ends when the worst band gains less than this share, so many times running. */
const FUTILE = { gain: 2e-3, times: 3 };

/**
 * Splits the band that guarantees least, again and again, up to `most` times. Only the bands that are
 * `chosen` take part.
 */
export function* refined(
  controller: Controller,
  given: readonly Fitted[],
  most: number,
  chosen: (band: Band) => boolean,
): Work<Fitted[]> {
  const bands = [...given];
  for (let splits = 0, futile = 0; splits < most && futile < FUTILE.times; splits++) {
    const [worst] = bands.filter(chosen).sort((a, b) => guaranteed(b) - guaranteed(a) || 0);
    const cut =
      worst && guaranteed(worst) > 0 && cutOf(controller.inequality(worst.condition), worst);
    if (!cut) break;
    // Near the edge of stability multipliers are hard to find, and a neighbour's is the best guess.
    const index = bands.indexOf(worst);
    const guess = (neighbour?: Fitted) =>
      !worst.holds && neighbour?.holds && neighbour.condition === worst.condition
        ? neighbour
        : worst;
    const lower = yield* fit(controller, {
      ...guess(bands[index - 1]),
      span: [worst.span[0], cut],
    });
    const upper = yield* fit(controller, {
      ...guess(lower.holds ? lower : bands[index + 1]),
      span: [cut, worst.span[1]],
    });
    const halves = [lower, upper];
    bands.splice(index, 1, ...halves);
    const gained =
      !worst.holds || Math.max(...halves.map(guaranteed)) < (1 - FUTILE.gain) * worst.level;
    futile = gained ? 0 : futile + 1;
  }
  return bands;
}
