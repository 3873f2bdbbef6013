// IQC synthesis: the controller, the multipliers and the edges between their bands are optimised together.
import type { Task } from '../../tuning/task';
import { MOST_SPLITS, refinedForEach, staticBands } from './analysis';
import { conceded, fit, type Fitted, type Work } from './bands';
import { worstOf } from './claim';
import { Freedom, type Controller } from './controller';
import { descend } from './descend';
import type { Band } from './inequality';
import { MultiplierProgram, type Candidate, type Visited } from './program';

/** A controller whose bands have been fitted to it. */
export interface Settled extends Candidate {
  readonly bands: readonly Fitted[];
}

const isHard = ({ condition: { goal } }: Band) => goal?.hard === true;
const isSoft = ({ condition: { goal } }: Band) => goal !== undefined && !goal.hard;

/** The guaranteed levels of the hard and the soft goals. Both are infinite without robust stability. */
export function levelsOf({ bands }: Settled): { hard: number; soft: number } {
  const failed = bands.some(({ holds }) => !holds);
  const level = (side: typeof isHard) => (failed ? Infinity : worstOf(bands.filter(side)));
  return { hard: level(isHard), soft: level(isSoft) };
}

/** By how much `a` is better than `b`, as a share. */
function gainOver(a: Settled, b: Settled): number {
  const [ours, theirs] = [a, b].map(levelsOf);
  if (ours.hard === Infinity) return 0;
  const side = Math.max(ours.hard, theirs.hard) > 1 ? 'hard' : 'soft';
  return ours.hard <= 1 && theirs.hard > 1 ? 1 : 1 - ours[side] / theirs[side] || 0;
}

/** Hard goals are aimed this far inside their limits, which leaves room for the proof. */
const HARD_LEVEL = 0.997;
/** How many bands each goal gains before each of the later stages. */
const STAGES = [2, 3];
/** A stage ends when a round gains less than this, and after so many rounds. */
const ROUNDS = { gain: 3e-3, most: 6 };
/** The iterations of one round, after which the variables are scaled afresh. */
const ITERATIONS = 120;

/** One start of IQC synthesis. It can be read at any time. */
export class Synthesis {
  /** The best result so far, and the one with static multipliers. */
  best?: Settled;
  whole?: Settled;
  /** The controller of the newest iterate. */
  latest: Controller;

  constructor(
    private readonly task: Task,
    private readonly first: Controller,
  ) {
    this.latest = first;
  }

  *run(): Work<void> {
    const { first } = this;
    let fixed: Settled = this.offered({ controller: first, bands: yield* staticBands(first) });
    let present = (this.whole = yield* this.improved(fixed));
    for (const splits of STAGES) {
      // Static multipliers can lead the controller astray, so the first one gets the new bands too.
      [present, fixed] = [yield* this.split(present, splits), yield* this.split(fixed, splits)];
      present = yield* this.improved(gainOver(fixed, present) > 0 ? fixed : present);
    }
    for (const candidate of [present, fixed])
      yield* this.split(candidate, MOST_SPLITS - STAGES.reduce((a, b) => a + b));
  }

  private offered(candidate: Settled): Settled {
    if (!this.best || gainOver(candidate, this.best) > 0) this.best = candidate;
    return candidate;
  }

  private *split({ controller, bands }: Settled, splits: number): Work<Settled> {
    return this.offered({ controller, bands: yield* refinedForEach(controller, bands, splits) });
  }

  /** Rounds of joint optimisation with the bands that it has. */
  private *improved(given: Settled): Work<Settled> {
    let present = given;
    for (let round = 0; round < ROUNDS.most; round++) {
      const { controller, bands } = yield* this.round(present, round);
      const fitted: Fitted[] = [];
      for (const band of bands) fitted.push(yield* fit(controller, band));
      const next = this.offered({ controller, bands: fitted });
      const searching = levelsOf(present).hard === Infinity;
      const gain = gainOver(next, present);
      if (searching || gain > 0) present = next;
      if (gain < ROUNDS.gain && !(searching && round < 2)) break;
    }
    return present;
  }

  /** Satisfies the inequalities if they fail, or else lowers the hard goals if they are missed, or the soft ones. */
  private *round(from: Settled, attempt: number): Work<Candidate> {
    const { hard, soft } = levelsOf(from);
    if (hard === Infinity) {
      const level =
        3 ** attempt *
        Math.max(...from.bands.map((band) => (band.condition.goal ? band.level : 0)));
      const bands = from.bands.map((band) =>
        band.condition.goal ? conceded(band, level / band.level) : band,
      );
      return yield* this.descent(
        { ...from, bands },
        () => false,
        ({ worst }) => worst < 0.99,
      );
    }
    if (hard > 1) {
      const bands = from.bands.map((band) => (isSoft(band) ? conceded(band, 100) : band));
      const isMet = (point: Visited) =>
        point.worst < 1 && point.bands.every((band) => !isHard(band) || band.level < HARD_LEVEL);
      return yield* this.descent({ ...from, bands }, isHard, isMet);
    }
    const bands = from.bands.map((band) => (isHard(band) ? { ...band, level: HARD_LEVEL } : band));
    return soft === 0 ? from : yield* this.descent({ ...from, bands }, isSoft, () => false);
  }

  private *descent(
    from: Candidate,
    isLowered: typeof isHard,
    isDone: (point: Visited) => boolean,
  ): Work<Candidate> {
    let last = from;
    const program = new MultiplierProgram(from, isLowered, new Freedom(from.controller, this.task));
    for (const point of descend(program, ITERATIONS)) {
      [last, this.latest] = [point, point.controller];
      if (isDone(point)) break;
      yield;
    }
    return last;
  }
}
