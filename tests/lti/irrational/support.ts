import { asSamples, logspace } from '../../../bench/infinite/sampling';
import { loopOf, lone } from '../../designs';

export const ROD = 'cosh(sqrt(s)/3)/(sqrt(s)*sinh(sqrt(s)))';

/** The same function, written so that it takes the route of irrational ones. */
export const disguised = (tf) => `(${tf})*exp(0*sqrt(s))`;

export function blockOf(tf, fields = {}) {
  const widths = Array.isArray(tf) ? { y: tf.length, u: tf[0].length } : {};
  return lone({ type: 'tf', tf, ...fields }, { widths });
}

export function partOf(tf, fields?) {
  const design = blockOf(Array.isArray(tf) ? tf : disguised(tf), fields);
  return loopOf(design).modes().system.parts[0].part;
}

/** The design with G known only at logarithmically spaced frequencies. */
export function sampled(design, fields = {}, [from, to, count] = [1e-3, 1e3, 300]) {
  const { blocks, ...rest } = asSamples(design, 'G', logspace(from, to, count));
  return { ...rest, blocks: blocks.map((b) => (b.name === 'G' ? { ...b, ...fields } : b)) };
}
