import { complex, minus, modulus, type Complex } from '../linalg/complex';
import { eigenvalues } from '../linalg/eigenvalues';
import { add, multiply } from '../linalg/matrix';
import type { Loop } from '../loop/loop';
import { InputError } from '../lti/inputError';
import { requireStates } from '../lti/irrational/part';
import { approximate } from '../lti/pade';
import { inputCount, outputCount, type StateSpace } from '../lti/system';
import type { Plotted } from './plotData';
import type { PlotSpec } from './plotSpec';
import { spectrum } from './siso/spectrum';
import { trueZeros, zerosOf } from './siso/zeros';

const LOCUS_PADE_ORDER = 4;
const LOCUS_DECADES = 4;
const MAX_LOCUS_STATES = 120;

const withConjugates = (roots: readonly Complex[]) =>
  roots.flatMap((root) => (root.im > 0 ? [root, complex(root.re, -root.im)] : [root]));

/** The poles of the closed loop or of one block, and the zeros of the channel if it is scalar. */
export function polePlot({ block, from, to }: PlotSpec, loops: readonly Loop[]): Plotted {
  const modes = loops.map((loop) => (block ? loop.block(block) : loop.modes()));
  const models = modes.map(({ dynamics }, k) => {
    const { system } = block ? modes[k] : loops[k].channel(from, to);
    const scalar = inputCount(system) === 1 && outputCount(system) === 1;
    return {
      stable: loops[k].modes().dynamics.stable(),
      poles: withConjugates(dynamics.roots()),
      ...(scalar && { zeros: trueZeros(system) }),
    };
  });
  const delayed = modes.some(({ dynamics }) => dynamics.delayed);
  const note =
    'Dead time gives endless poles: these are the rightmost, refined from a Padé approximation.';
  return { models, ...(delayed && { note }) };
}

/** `roots` in the order that keeps each nearest to its place in `previous`. */
function continued(previous: readonly Complex[], roots: readonly Complex[]): Complex[] {
  const distance = (a: Complex, b: Complex) => (a.re - b.re) ** 2 + (a.im - b.im) ** 2;
  const pairs = previous
    .flatMap((old, i) => roots.map((root, j) => ({ i, j, gap: distance(old, root) })))
    .sort((a, b) => a.gap - b.gap);
  const [ordered, used] = [[] as Complex[], new Set<number>()];
  for (const { i, j } of pairs) {
    if (ordered[i] || used.has(j)) continue;
    ordered[i] = roots[j];
    used.add(j);
  }
  return ordered;
}

/** The roots of 1 + k·L from k = 0 on, in steps that shrink where they move fast, as at a breakaway. */
function locusOf({ A, B, C, D }: StateSpace) {
  const BC = multiply(B, C);
  const rootsAt = (k: number) =>
    eigenvalues(add(A, BC, -k / (1 + k * D.data[0] || Number.EPSILON)));
  const [factors, steps] = [[0], [spectrum(A)]];
  const scale = Math.min(...rootsAt(1).map(modulus));
  const deepest = A.rows > 30 ? 0 : A.rows > 12 ? 3 : 7;
  const reach = (k: number, depth: number) => {
    const [before, last] = [factors[factors.length - 1], steps[steps.length - 1]];
    const roots = continued(last, rootsAt(k));
    const jumps = roots.some(
      (root, i) => modulus(minus(root, last[i])) > 0.06 * (modulus(root) + scale),
    );
    if (jumps && depth < deepest && factors.length < 500) {
      reach((before + k) / 2, depth + 1);
      reach(k, depth + 1);
      return;
    }
    factors.push(k);
    steps.push(roots);
  };
  for (let k = -4 * LOCUS_DECADES; k <= 4 * LOCUS_DECADES; k++) reach(10 ** (k / 4), 0);
  return { factors, branches: steps[0].map((_, i) => steps.map((roots) => roots[i])) };
}

/** The root locus of the loop broken at a scalar signal, with the zeros at which it ends. */
export function locusPlot(signal: string, loops: readonly Loop[]): Plotted {
  const channels = loops.map((loop) => loop.loopGain([signal]));
  const models = channels.map(({ system }, k) => {
    requireStates(system, 'A root locus');
    const rational = approximate(system, LOCUS_PADE_ORDER);
    if (rational.A.rows > MAX_LOCUS_STATES) {
      throw new InputError(
        `A root locus is drawn for up to ${MAX_LOCUS_STATES} states. Use the pole map.`,
      );
    }
    const locus = locusOf(rational);
    return {
      stable: loops[k].channel([signal], [signal]).dynamics.stable(),
      locus,
      poles: locus.branches.map((branch) => branch[locus.factors.indexOf(1)]),
      zeros: zerosOf(rational),
    };
  });
  const delayed = channels.some(({ dynamics }) => dynamics.delayed);
  const note = `Approximate: dead time is replaced by a Padé filter of order ${LOCUS_PADE_ORDER}.`;
  return { models, ...(delayed && { note }) };
}
