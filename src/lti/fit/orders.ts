// Fits models of rising order, and chooses among them.
import { complex } from '../../linalg/complex';
import { range, slice, tabulate } from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import {
  advanced,
  combine,
  residualsOf,
  statesOf,
  termsOf,
  unstableOf,
  weightedBasis,
} from './modal';
import type { ModalModel, Target } from './modal';
import { polish, type Scored } from './polish';
import { findModes, withBestOutputs, type DrivenMode } from './vectorFitting';

export interface Ladder {
  /** The lengths of the chains of integrators, longest first. */
  readonly chains: readonly number[];
  readonly unstable: number;
  /** A first guess of the dead time, or 0 for none. */
  readonly delay: number;
  /** The order wanted. Otherwise it is chosen, up to `most`. */
  readonly order?: number;
  readonly most: number;
  /** A weighted root-mean-square error at which no higher order is tried. */
  readonly tolerance: number;
}

/** Orders that may pass without a better model before the search ends. */
const PATIENCE = 6;

/** Each chain is driven along one of the input directions that the lowest frequency amplifies most. */
function drivenChains(chains: readonly number[], target: Target): DrivenMode[] {
  const { inputs, outputs, entries, frequencies } = target;
  const { V } = svd(
    tabulate(
      2 * outputs,
      inputs,
      (i, j) => entries[(i >> 1) * inputs + j][(i % 2) * frequencies.length],
    ),
  );
  return chains.map((size, k) => ({
    mode: { pole: complex(0), size },
    B: tabulate(size, inputs, (i, j) => (i === size - 1 ? V.data[j * V.cols + k] : 0)),
  }));
}

function drivenModes({ modes, B }: ModalModel): DrivenMode[] {
  return modes.map((mode, k) => ({
    mode,
    B: slice(B, statesOf(modes.slice(0, k)), 0, mode.size, B.cols),
  }));
}

/** A lower order's model, with more modes that are fitted to what it leaves. */
function extended(model: ModalModel, order: number, target: Target): ModalModel {
  const rest = { ...target, entries: residualsOf(model, target) };
  const added = findModes(rest, order - statesOf(model.modes), 0);
  const driven = [...drivenModes(model), ...added];
  return withBestOutputs(driven, advanced(target, model.delay), model.delay);
}

function fitOrder(order: number, below: readonly Scored[], target: Target, ladder: Ladder): Scored {
  const chains = drivenChains(ladder.chains, target);
  const fixed = chains.map(({ mode }) => mode);
  const fresh = (delay: number) => {
    const rest = advanced(target, delay);
    const found = findModes(rest, order - statesOf(fixed), ladder.unstable, fixed.slice(0, 1));
    return withBestOutputs([...chains, ...found], rest, delay);
  };
  const delays = new Set([ladder.delay, below.at(-1)?.model.delay ?? ladder.delay]);
  const starts = [
    ...[...delays].map(fresh),
    ...below.slice(-2).map(({ model }) => extended(model, order, target)),
  ];
  const [best] = starts
    .map((start) => polish(start, target, 5))
    .map((fit) => ({ fit, badness: Math.log(fit.cost) / 2 + faultsOf(fit, target, ladder) }))
    .sort((a, b) => a.badness - b.badness);
  return polish(best.fit.model, target, 30);
}

const lacking = ({ model }: Scored, { unstable }: Ladder) => unstable - unstableOf(model.modes);

const errorOf = ({ cost }: Scored, target: Target) => Math.sqrt(cost / target.frequencies.length);

/** The resonances that are narrower than the grid and that hardly a sample shows: they fit outliers. */
function spikesOf(fit: Scored, target: Target): number {
  const { frequencies: w } = target;
  const [basis, terms] = [weightedBasis(fit.model.modes, target), termsOf(fit.model)];
  const noise = 2 * errorOf(fit, target);
  return fit.model.modes.filter(({ pole }, index, modes) => {
    const k = w.findIndex((frequency) => frequency > pole.im);
    if (k < 1 || 4 * Math.abs(pole.re) > w[k] - w[k - 1]) return false;
    const first = statesOf(modes.slice(0, index));
    const curves = target.entries.map((_, e) =>
      combine(
        basis.slice(first, first + 2),
        terms.slice(first, first + 2).map(({ residue }) => residue.data[e]),
      ),
    );
    const shows = (at: number) =>
      at >= 0 &&
      at < w.length &&
      Math.hypot(...curves.flatMap((c) => [c[at], c[at + w.length]])) > noise;
    return [k - 2, k - 1, k, k + 1].filter(shows).length < 3;
  }).length;
}

/** What is wrong with a model beside its error, on the scale of the error's logarithm. */
const faultsOf = (fit: Scored, target: Target, ladder: Ladder) =>
  100 * lacking(fit, ladder) + 0.5 * spikesOf(fit, target);

/**
 * Schwarz's criterion for each number of the data; lower is better. However many samples there are, a
 * state must lower the error by 3%, and an error below the tolerance gains nothing.
 */
export function meritOf(fit: Scored, target: Target, ladder: Ladder): number {
  const { inputs, outputs, frequencies } = target;
  const numbers = 2 * frequencies.length * inputs * outputs;
  const price = Math.max(0.03, ((inputs + outputs) * Math.log(numbers)) / (2 * numbers));
  const size = statesOf(fit.model.modes) + (fit.model.delay > 0 ? 0.5 : 0);
  const error = Math.max(errorOf(fit, target), ladder.tolerance);
  return Math.log(error) + price * size + faultsOf(fit, target, ladder);
}

/** The model of the order wanted, or of the best merit. Each order starts from those below it too. */
export function climb(target: Target, ladder: Ladder): Scored {
  const fewest = ladder.chains.reduce((sum, size) => sum + size, ladder.unstable);
  const least = Math.min(ladder.order ?? Infinity, Math.max(fewest, target.direct ? 0 : 1));
  const fits: Scored[] = [];
  let best = 0;
  for (const order of range((ladder.order ?? Math.max(ladder.most, least)) - least + 1, least)) {
    const fit = fitOrder(order, fits, target, ladder);
    fits.push(fit);
    const better = meritOf(fit, target, ladder) < meritOf(fits[best], target, ladder);
    if (better || ladder.order !== undefined) best = fits.length - 1;
    if (ladder.order !== undefined) continue;
    const exact = errorOf(fit, target) <= ladder.tolerance && lacking(fit, ladder) === 0;
    if (exact || fits.length - best > PATIENCE) break;
  }
  return fits[best];
}
