import { modulus, type Complex } from '../linalg/complex';
import { InputError } from '../lti/inputError';
import type { Channel } from '../loop/channel';
import { rootDerivatives } from '../loop/derivatives';
import { optional, type Values } from '../loop/fields';
import { highest, once, type Piece } from '../optim/pieces';
import type { Measurement } from './goalType';

export const REGION_FIELDS = {
  minDecay: optional('number', 'Decay rate at least', { unit: 'rate' }),
  minDamping: optional('fraction', 'Damping at least'),
  maxFrequency: optional('positive', 'Frequency at most', { unit: 'frequency' }),
};

export type Region = Values<typeof REGION_FIELDS>;

/** A function of a root, with its derivatives by the real and the imaginary part. */
type RootFunction = (root: Complex) => readonly [value: number, byRe: number, byIm: number];

export function rootPieces(
  channel: Channel,
  roots: readonly Complex[],
  family: string,
  f: RootFunction,
): Piece[] {
  return roots.map((root) => {
    const [value, byRe, byIm] = f(root);
    const gradient = once(() => {
      const { re, im } = rootDerivatives(channel, root);
      return re.map((slope, k) => byRe * slope + byIm * im[k]);
    });
    return { value, family, position: root.re, across: root.im, gradient };
  });
}

/**
 * How well the roots lie in a region. The value is their largest real part. The ratio is the worst
 * of 1 + (real part + minDecay)/|minDecay|, 2 − damping/minDamping and size/maxFrequency;
 * `typical` stands in for a `minDecay` of 0.
 */
export function measureRegion(
  channel: Channel,
  roots: readonly Complex[],
  abscissa: number,
  { minDecay = 0, minDamping, maxFrequency }: Region,
  typical: number,
): Measurement {
  if (channel.dynamics.delayed && (minDamping || maxFrequency)) {
    throw new InputError(
      'a loop with dead time has poles of every frequency and of vanishing damping. Limit only the decay, or use a margins goal.',
      { field: minDamping ? 'minDamping' : 'maxFrequency' },
    );
  }
  const scale = Math.abs(minDecay) || typical;
  const decay = (re: number) => 1 + (re + minDecay) / scale;
  const others = [
    ...rootPieces(channel, minDamping ? roots : [], 'damping', (root) => {
      const size = modulus(root) || 1;
      const by = 1 / size ** 3 / (minDamping ?? 1);
      return [2 + root.re * size ** 2 * by, root.im ** 2 * by, -root.re * root.im * by];
    }),
    ...rootPieces(channel, maxFrequency ? roots : [], 'frequency', (root) => {
      const by = 1 / (modulus(root) || 1) / (maxFrequency ?? 1);
      return [modulus(root) ** 2 * by, root.re * by, root.im * by];
    }),
  ];
  const damping = Math.min(...roots.map((root) => -root.re / (modulus(root) || 1)));
  const details = [
    ...(minDamping && roots.length > 0 ? [`damping ${damping.toPrecision(3)}`] : []),
    ...(maxFrequency
      ? [
          `fastest ${((100 * Math.max(0, ...roots.map(modulus))) / maxFrequency).toFixed(0)}% of the limit`,
        ]
      : []),
  ];
  return {
    value: abscissa,
    ratio: Math.max(decay(abscissa), highest(others)),
    met: abscissa <= -minDecay && highest(others) <= 1,
    pieces: [
      ...rootPieces(channel, roots, 'decay', ({ re }) => [decay(re), 1 / scale, 0]),
      ...others,
    ],
    basis: channel.dynamics.delayed ? 'sampled' : 'exact',
    ...(details.length > 0 && { detail: details.join(', ') }),
  };
}
