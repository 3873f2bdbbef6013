// The squared H2 norm with exact dead times: (1/π) ∫ f dω over ω > 0, with f = ‖T(jω)‖²_F.
//
// f ripples for ever and decays only as 1/ω², so no rule can follow it to the end. Beyond a frequency Ω
// it is averaged over a comb of offsets δₖ with weights cₖ, which removes the ripple. That costs no accuracy:
//   ∫₀^∞ f = Σ cₖ ∫₀^(Ω+δₖ) f  +  ∫_Ω^∞ Σ cₖ f(ω + δₖ).
import type { Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { frequencySpan, mergeNodes, resolvingGrid } from './grid';
import { integrate, type Node, type Quadrature } from './quadrature';

const TOLERANCE = 1e-6;
const MAX_RIPPLES = 1000;

/** ∫ f over ω > 0, for an f with poles at `roots` that dead times up to `longest` make ripple. */
export function integrateRipple(
  f: (frequency: number) => number,
  roots: readonly Complex[],
  longest: number,
): Quadrature {
  const period = (2 * Math.PI) / longest;
  const attempt = (fineness: number) =>
    integrateWithComb(f, roots, period, gaussianComb(period, fineness));
  const first = attempt(1);
  return first.converged ? first : attempt(2.5);
}

/** Removes ripples from about `fineness` times longer than `period` to twice that many times shorter. */
function gaussianComb(period: number, fineness: number): Node[] {
  const [deviation, spacing] = [0.7 * fineness * period, period / (3 * fineness)];
  const reach = Math.ceil((4 * deviation) / spacing);
  const offsets = range(2 * reach + 1, -reach).map((k) => k * spacing);
  const heights = offsets.map((at) => Math.exp(-((at / deviation) ** 2) / 2));
  const total = heights.reduce((a, b) => a + b);
  return offsets.map((at, k) => ({ at, weight: heights[k] / total }));
}

function integrateWithComb(
  f: (frequency: number) => number,
  roots: readonly Complex[],
  period: number,
  comb: readonly Node[],
): Quadrature {
  const reach = -comb[0].at;
  const sharp = roots.filter((root) => -root.re < Math.min(0.2 * root.im, period / 8));
  const start =
    2 * reach + Math.min(Math.max(0, ...sharp.map((root) => root.im)), MAX_RIPPLES * period);

  const share = (frequency: number) =>
    comb.reduce((sum, { at, weight }) => sum + (frequency < start + at ? weight : 0), 0);
  const edges = mergeNodes(
    resolvingGrid(roots, 0, start - reach, 1.5).filter((_, k) => k % 2 === 0),
    [
      ...range(Math.ceil((start - reach) / period)).map((k) => k * period),
      ...comb.map(({ at }) => start + at),
    ],
  );
  const head = integrate(
    (frequency) => share(frequency) * f(frequency),
    edges,
    (value) => TOLERANCE * value,
    400,
  );

  // In the tail, the variable is x = Ω / ω.
  const spread = ({ at: x, weight }: Node): Node[] =>
    comb.map((tooth) => ({
      at: start / x + tooth.at,
      weight: (tooth.weight * weight * start) / x ** 2,
    }));
  const averaged = (at: number) =>
    spread({ at, weight: 1 }).reduce((sum, node) => sum + node.weight * f(node.at), 0);
  const decades = Math.max(0, Math.ceil(Math.log10(frequencySpan(roots)[1] / start)));
  const marks = [0, ...range(decades + 1).map((k) => 10 ** (k - decades))];
  const tail = integrate(averaged, marks, (value) => TOLERANCE * (head.value + value), 3 + decades);

  return {
    value: head.value + tail.value,
    converged: head.converged && tail.converged,
    rule: () => [
      ...head.rule().map(({ at, weight }) => ({ at, weight: weight * share(at) })),
      ...tail.rule().flatMap(spread),
    ],
  };
}
