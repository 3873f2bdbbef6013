import { givenValues } from '../design/family';
import { range } from '../linalg/matrix';
import { createRandom } from '../linalg/random';
import { highest } from '../optim/pieces';
import { TUNE } from '../optim/search';
import { stabilising } from './aims';
import { clamped, drawStart } from './draws';
import type { Solver } from './options';
import { Phase } from './phase';
import { reducedStarts } from './reducedStarts';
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
function* stabilise(task: Task, from: Trial, solver: Solver): Generator<Trial, Trial> {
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

/**
 * Finds a stabilising start, or returns the least unstable trial. Start 0 takes the design's own
 * numbers if they stabilise. Otherwise the best of some draws is taken, and if none of them is
 * stable, the most promising ones are stabilised in turn.
 */
export function* findStart(
  task: Task,
  seed: number,
  start: number,
  solver: Solver,
): Generator<Trial, Trial | undefined> {
  const { family } = task;
  const { variables } = family;
  const random = createRandom(seed, start);
  const given = clamped(variables, givenValues(variables));
  const missing = variables.map(({ value }) => Number.isNaN(value));
  const own = start === 0 && !missing.every(Boolean);
  const draw = () => drawStart(family, task.frequencies, random);

  const candidates: Trial[] = [];
  const consider = (values: Float64Array) => {
    const trial = task.trial(values);
    if (trial) candidates.push(trial);
    return trial;
  };
  if (variables.length === 0) return consider(given);
  if (own) {
    const first = missing.includes(true) ? undefined : consider(given);
    if (first && score(first)) return first;
    for (const share of [1, 1, 0.5, 0.2, 0.05]) {
      const filled = draw().map((value, k) => (missing[k] ? value : given[k]));
      consider(
        clamped(
          variables,
          filled.map((value, k) => (variables[k].positive ? value : share * value)),
        ),
      );
    }
  }
  if (start === 0) reducedStarts(family).forEach(consider);
  const style = TUNE.style ?? [0, 1, 2, 1][start % 4];
  const draws = style === 2 ? 1 : family.members[0].whole.states > 60 ? 4 : start === 0 ? 24 : 12;
  let stable = 0;
  for (const k of range(draws)) {
    const trial = consider(draw());
    if (trial?.stable() && ++stable >= (style === 1 ? 1 : 4)) break;
    if (trial && k % 4 === 3) yield trial;
  }

  const scored = candidates.flatMap((trial) => {
    const [hard, soft] = score(trial) ?? [];
    return hard === undefined ? [] : [{ trial, hard, soft }];
  });
  if (scored.length > 0) return scored.sort((a, b) => a.hard - b.hard || a.soft - b.soft)[0].trial;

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
