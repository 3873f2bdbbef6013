import type { Design } from '../design/design';
import { givenValues } from '../design/family';
import { createRandom, type Random } from '../linalg/random';
import { highest } from '../optim/pieces';
import { stabilising } from './aims';
import { clamped, drawStart } from './draws';
import { familyToTune } from './feedthrough';
import type { RunOptions, SearchType } from './options';
import { Phase, surroundingsOf } from './phase';
import { reducedStarts } from './reducedStarts';
import { startsNearRival } from './startPolicy';
import type { Task } from './task';
import { unlessDegenerate, type Trial } from './trial';

const ATTEMPTS = 6;
const ITERATIONS_PER_ATTEMPT = 200;
/** Iterations spent moving away from the edge of stability once it is crossed. */
const EXTRA_ITERATIONS = 4;

const abscissa = (trial: Trial) => unlessDegenerate(() => highest(trial.realParts(1))) ?? Infinity;

/** Ranks stable trials: by the hard goals while they are missed, and then by the soft ones. */
const score = (trial: Trial) =>
  unlessDegenerate(() =>
    trial.stable() ? [Math.max(trial.hard().worst, 1), trial.soft().worst] : undefined,
  );

/** Minimises the spectral abscissa (Apkarian and Noll), and returns the last iterate. */
function* stabilise(task: Task, from: Trial, solver: SearchType): Generator<Trial, Trial> {
  const rate = Math.max(abscissa(from), 0.1 * task.frequencies[0]);
  const phase = Phase.begin(task, stabilising(task, rate), from, solver);
  if (!phase) return from;
  let [extra, earlier] = [0, Infinity];
  let stable: Trial | undefined;
  for (let i = 0; i < ITERATIONS_PER_ATTEMPT && extra <= EXTRA_ITERATIONS; i++) {
    if (unlessDegenerate(() => phase.search.step()) !== 'moved') break;
    const { trial } = phase;
    yield trial;
    const now = abscissa(trial);
    if (trial.stable())
      [stable, extra] = [trial, extra + (now < -0.1 * task.frequencies[0] ? Infinity : 1)];
    if (i % 20 === 19 && !stable && now > 0.98 * earlier) break;
    if (i % 20 === 19) earlier = now;
  }
  return stable ?? phase.trial;
}

/** The design's own numbers, with any gaps filled by a draw, and weaker versions of them. */
function* nearGiven({ family, frequencies }: Task, random: Random): Generator<Float64Array> {
  const { variables } = family;
  if (variables.every(({ value }) => Number.isNaN(value))) return;
  for (const share of [1, 0.5, 0.2, 0.05]) {
    const drawn = drawStart(family, frequencies, random);
    yield variables.reduce((values, { value, positive }, k) => {
      values[k] = (Number.isNaN(value) ? drawn[k] : value) * (positive ? 1 : share);
      return values;
    }, drawn.slice());
  }
}

/** Jumps from a good controller, ever shorter: a stronger or weaker version of it, with noise. */
function* nearRival(task: Task, rival: Design, random: Random): Generator<Float64Array> {
  const { variables } = task.family;
  const centre = givenValues(familyToTune(rival).variables);
  const trial = task.trial(centre);
  const effects = trial && unlessDegenerate(() => surroundingsOf(task, trial)[0].sensitivities());
  for (let size = 1; effects && size > 0.01; size *= 0.7) {
    const strength = Math.exp(size * (1.5 * random.normal() + 1));
    yield centre.map((value, k) => {
      const noise = (size * random.normal()) / Math.sqrt(variables.length);
      if (variables[k].positive) return value * Math.exp(noise);
      return strength * (value + noise * Math.min(1 / effects[k], Math.abs(value) || 1));
    });
  }
}

function* draws(
  { family, frequencies }: Task,
  count: number,
  random: Random,
): Generator<Float64Array> {
  for (let k = 0; k < count; k++) yield drawStart(family, frequencies, random);
}

/**
 * The values that a start tries, and how many stable ones it compares. Picking the best of several
 * is safe but favours one basin, so later starts take what comes.
 */
function plan(
  task: Task,
  { seed = 0, start = 0, rival }: RunOptions,
): [Iterable<Float64Array>[], number] {
  const random = createRandom(seed, start);
  const most = task.family.members[0].whole.states > 60 ? 6 : 16;
  if (start === 0) {
    const own = [...nearGiven(task, random), ...reducedStarts(task.family)];
    return [[own, draws(task, 1.5 * most, random)], own.length + 4];
  }
  if (rival && startsNearRival(start))
    return [[nearRival(task, rival.design, random), draws(task, most, random)], 1];
  return [[draws(task, start % 4 === 2 ? 1 : most, random)], start % 8 === 4 ? 4 : 1];
}

/**
 * Finds a stabilising start, or returns the least unstable trial. Start 0 takes the design's own
 * numbers if they stabilise. If no candidate is stable, the most promising are stabilised in turn.
 */
export function* findStart(
  task: Task,
  options: RunOptions,
  solver: SearchType,
): Generator<Trial, Trial | undefined> {
  const { variables } = task.family;
  if (
    variables.length === 0 ||
    (!options.start && variables.every(({ value }) => !Number.isNaN(value)))
  ) {
    const given = task.trial(clamped(variables, givenValues(variables)));
    if (variables.length === 0 || (given && score(given))) return given;
  }

  const [sources, wanted] = plan(task, options);
  // A trial of a large loop holds megabytes, so none is kept that can no longer be chosen.
  const candidates: Trial[] = [];
  let leader: { trial: Trial; hard: number; soft: number } | undefined;
  let [tried, stable] = [0, 0];
  for (const source of sources) {
    for (const values of stable < wanted ? source : []) {
      const trial = task.trial(clamped(variables, values));
      if (!trial) continue;
      const [hard, soft] = score(trial) ?? [];
      if (hard !== undefined) {
        if (!leader || (hard - leader.hard || soft - leader.soft) < 0)
          leader = { trial, hard, soft };
        if (++stable >= wanted) break;
      }
      if (!leader) candidates.push(trial);
      if (++tried % 4 === 0) yield trial;
    }
  }
  if (leader) return leader.trial;

  const ranked = candidates.toSorted((a, b) => abscissa(a) - abscissa(b));
  // The least unstable draws tend to be the weakest, so every other attempt takes one as it came.
  const order = new Set(ranked.flatMap((trial, k) => [trial, candidates[k]]));
  let best = ranked.at(0);
  for (const from of [...order].slice(0, ATTEMPTS)) {
    const trial = yield* stabilise(task, from, solver);
    if (score(trial)) return trial;
    if (!best || abscissa(trial) < abscissa(best)) best = trial;
  }
  return best;
}
