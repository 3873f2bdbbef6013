// What is certified for a loop with dead times or parts, on which assumptions, and on how many frequencies.
import type { Verification } from '../goals/frequency/gridSearch';
import type { Channel } from '../loop/channel';
import type { Obstacle } from '../lti/frequency/winding';
import { countRoots } from '../lti/frequency/winding';
import { counted } from '../lti/inputError';
import { measuredRange } from '../lti/irrational/part';
import { sparseStretches } from '../lti/irrational/sparseness';

/** The Nyquist test of one model. */
export interface NyquistVerdict {
  /** If the design lists models. */
  readonly model?: string;
  /** The closed loop's poles right of the axis, unless an obstacle prevented the count. */
  readonly unstablePoles?: number;
  readonly obstacle?: Obstacle;
  /** The grid whose polygon winds about the origin as the Nyquist curve does. */
  readonly nodes: readonly number[];
  readonly evaluations: number;
  /** Stretches on which a measurement is too sparse to count encirclements. */
  readonly sparse?: readonly (readonly [number, number])[];
}

/** Plain data. */
export interface Certificate {
  readonly nyquist: readonly NyquistVerdict[];
  /** The share by which a verified peak may exceed its reported value. */
  readonly tolerance: number;
  /** The frequencies to which the claims are limited, if a block is measured. */
  readonly range?: readonly [number, number];
  /** Sentences. */
  readonly claims: readonly string[];
  readonly assumptions: readonly string[];
}

const OBSTACLES: Record<Obstacle, string> = {
  neutral:
    'The gain around a dead time does not fall below 1 at high frequency, so the loop counts as unstable. The Nyquist test does not apply to such a neutral system: lower the gain, or add a low-pass filter',
  unmeasured:
    'The loop gain is 1 or more at or above the highest measured frequency, so encirclements cannot be counted and the loop counts as unstable. Lower the gain there, or measure further',
  marginal: 'The closed loop has a pole on the imaginary axis, so it counts as unstable',
  inconsistent:
    'The Nyquist curve encircles the origin more often than the open loop has unstable poles, which is impossible, so the loop counts as unstable. Check the declared unstable poles and integrators, and the sign of the phase',
  unresolved:
    'The Nyquist curve turns too often to be followed, so the loop counts as unstable. Lower the gain at high frequency',
};

/** The test, repeated on every sample of a measurement. */
export function nyquistVerdict({ system, dynamics }: Channel, model?: string): NyquistVerdict {
  const samples = system.parts?.flatMap(({ part }) => part.measured ?? []) ?? [];
  const quick = dynamics.winding();
  const thorough = samples.length > 0 && quick.count === 0;
  const { count, obstacle, nodes, evaluations } = thorough
    ? countRoots(system, dynamics.pencil, 0, samples)
    : quick;
  const sparse = sparseStretches(system);
  return {
    ...(model !== undefined && { model }),
    ...(obstacle ? { obstacle } : { unstablePoles: count }),
    nodes,
    evaluations,
    ...(sparse.length > 0 && { sparse }),
  };
}

const short = (value: number) => Number(value.toPrecision(3));
const inModel = ({ model }: NyquistVerdict) => (model === undefined ? '' : ` (model ${model})`);

/** Why a verdict is missing or doubtful. */
export function nyquistWarnings(verdicts: readonly NyquistVerdict[], timeUnit = 's'): string[] {
  return verdicts.flatMap((verdict) => {
    const { obstacle, sparse = [] } = verdict;
    const listed = sparse.slice(0, 3).map(([from, to]) => `${short(from)} to ${short(to)}`);
    const more = sparse.length > 3 ? `, and on ${sparse.length - 3} more stretches` : '';
    return [
      ...(obstacle ? [`${OBSTACLES[obstacle]}${inModel(verdict)}.`] : []),
      ...(sparse.length > 0
        ? [
            `The measurement is too sparse to count encirclements safely from ${listed.join(', ')} rad/${timeUnit}${more}${inModel(verdict)}. Measure more densely there.`,
          ]
        : []),
    ];
  });
}

function stabilityClaim(verdicts: readonly NyquistVerdict[]): string {
  const failed = verdicts.find(({ unstablePoles }) => unstablePoles !== 0);
  if (failed?.obstacle) return `The Nyquist test gives no verdict${inModel(failed)}.`;
  const nodes = (failed ? [failed] : verdicts).reduce((sum, one) => sum + one.nodes.length, 0);
  const grid = `${nodes} frequencies${!failed && verdicts.length > 1 ? ` in ${verdicts.length} models` : ''}`;
  if (failed)
    return `The winding number on ${grid} shows ${counted(failed.unstablePoles ?? 0, 'unstable pole')}${inModel(failed)}.`;
  return verdicts.some(({ sparse }) => sparse)
    ? `The winding number on ${grid} suggests stability, but the data is too sparse to certify it.`
    : `Stability is certified by the winding number on ${grid}.`;
}

/** `modes` has the loops that `nyquist` tested. */
export function certificateOf(
  modes: readonly Channel[],
  nyquist: readonly NyquistVerdict[],
  goals: readonly { readonly name: string; readonly verification?: Verification }[],
  timeUnit = 's',
): Certificate {
  const { tolerance } = modes[0].dynamics;
  const parts = modes.flatMap(({ system }) => system.parts ?? []);
  const ranges = modes.map(({ system }) => measuredRange(system)).filter((range) => !!range);
  const range = [
    Math.max(...ranges.map(([a]) => a)),
    Math.min(...ranges.map(([, b]) => b)),
  ] as const;
  const peaks = goals.flatMap(({ name, verification }) => {
    if (!verification) return [];
    const grid = `on ${verification.nodes.length} frequencies`;
    return verification.verified
      ? `Goal ${name}: the peak is certified to ${short(100 * tolerance)}% ${grid}.`
      : `Goal ${name}: the peak was sampled ${grid}, but could not be certified to ${short(100 * tolerance)}%. Raise the tolerance, or limit the goal to a band.`;
  });
  const limit = `These claims hold for the measured range, ${short(range[0])} to ${short(range[1])} rad/${timeUnit}.`;
  return {
    nyquist,
    tolerance,
    ...(ranges.length > 0 && { range }),
    claims: [stabilityClaim(nyquist), ...peaks, ...(ranges.length > 0 ? [limit] : [])],
    assumptions: [
      'Between two nodes, a derivative stays within a bound that is estimated from samples.',
      ...new Set(
        parts.flatMap(({ block, part }) => part.assumptions.map((one) => `Block ${block} ${one}.`)),
      ),
    ],
  };
}
