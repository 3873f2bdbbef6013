import { range } from '../../linalg/matrix';
import { localMaxima } from '../../optim/localMaxima';
import { bracketedRoot } from '../../optim/root';
import type { Sample, ScalarResponse } from './scalarResponse';
import type { Node } from './sweep';

/** A continuous loop, or a sampled one. */
type Response = Pick<ScalarResponse, 'at' | 'deadTime'>;

/** Nearer than this to a level, rounding could put a sample on either side of it. */
const NOISE = 1e-12;
/** With dead time, phase crossovers are listed down to this gain, and at most this many. */
export const LEAST_GAIN = 0.01;
export const MOST_CROSSOVERS = 100;

const logGain = ({ gain }: Sample) => Math.log(gain);
/** Whole numbers where the phase is −180°, give or take whole turns. */
const turns = ({ phase }: Sample) => (phase + Math.PI) / (2 * Math.PI);

/** The nodes with more samples among them. */
function including(nodes: readonly Node[], samples: readonly Sample[]): Node[] {
  return [...nodes, ...samples].sort((a, b) => a.frequency - b.frequency);
}

/** Adds the turning points of gain and phase near a level, between which two crossovers could hide. */
export function withTurningPoints(response: Response, nodes: readonly Node[]): Node[] {
  const found: Sample[] = [];
  for (let i = 2; i + 1 < nodes.length; i++) {
    const three = nodes.slice(i - 1, i + 2);
    if (nodes[i].after || nodes[i + 1].after) continue;
    for (const measure of [logGain, turns]) {
      const [before, here, next] = three.map(measure);
      const offset = measure === turns ? here - Math.round(here) : here;
      const bend = Math.abs(2 * here - before - next);
      const turning = (here - before) * (here - next) > 0 && bend > NOISE;
      if (!turning || Math.abs(offset) > bend) continue;
      const sign = Math.sign(here - before);
      const [{ position }] = localMaxima(
        (frequency) => sign * measure(response.at(frequency, nodes[i])),
        three.map(({ frequency }) => frequency),
      );
      found.push(response.at(position, nodes[i]));
    }
  }
  return including(nodes, found);
}

function solve(response: Response, from: Sample, to: Sample, f: (at: Sample) => number) {
  const sample = (frequency: number) => (frequency === 0 ? from : response.at(frequency, from));
  return sample(bracketedRoot((frequency) => f(sample(frequency)), from.frequency, to.frequency));
}

/** Every sample at which the gain is 1. */
export function gainCrossovers(response: Response, nodes: readonly Node[]): Sample[] {
  const found: Sample[] = Math.abs(logGain(nodes[0])) <= NOISE ? [nodes[0]] : [];
  let last: Node | undefined;
  nodes.forEach((node, i) => {
    if (node.after) last = undefined;
    if (Math.abs(logGain(node)) <= NOISE) return;
    if (last && last.gain > 1 !== node.gain > 1) {
      const before = nodes[i - 1];
      found.push(before === last ? solve(response, last, node, logGain) : before);
    }
    last = node;
  });
  return found;
}

interface Candidate {
  readonly from: Node;
  readonly to: Node;
  readonly level: number;
  /** An estimate of the logarithm of the gain there. */
  readonly height: number;
}

/** The levels that the phase passes between two nodes; of very many, those at both ends. */
function candidatesBetween(from: Node, to: Node): Candidate[] {
  const [a, b] = [turns(from), turns(to)];
  const first = Math.ceil(Math.min(a, b));
  const count = Math.floor(Math.max(a, b)) - first + 1;
  const offsets =
    count <= 2 * MOST_CROSSOVERS
      ? range(count)
      : [...range(MOST_CROSSOVERS), ...range(MOST_CROSSOVERS, count - MOST_CROSSOVERS)];
  return (a < b ? offsets : offsets.reverse()).map((offset) => {
    const share = (first + offset - a) / (b - a);
    const height = logGain(from) + share * (logGain(to) - logGain(from));
    return { from, to, level: first + offset, height };
  });
}

/**
 * The samples at which the response is real and negative, in order of frequency. With dead time
 * they never end: it returns the first, and those with a gain of at least `LEAST_GAIN`, but of
 * these only the `MOST_CROSSOVERS` whose gain is nearest to 1.
 */
export function phaseCrossovers(
  response: Response,
  swept: readonly Node[],
  atUnitGain: readonly Sample[],
): Sample[] {
  const nodes = including(swept, atUnitGain);
  const endless = response.deadTime.time > 0 || !response.deadTime.pure;
  let candidates: Candidate[] = [];
  let last: Node | undefined;
  for (const node of nodes.slice(1)) {
    if (node.after) last = undefined;
    if (Math.abs(turns(node) - Math.round(turns(node))) <= NOISE) continue;
    const faint = last && Math.max(last.gain, node.gain) < LEAST_GAIN / 2;
    if (last && !(endless && faint && candidates.length > 0))
      candidates.push(...candidatesBetween(last, node));
    last = node;
  }
  if (endless && candidates.length > 0) {
    const [first, ...later] = candidates;
    const nearest = later.sort((a, b) => Math.abs(a.height) - Math.abs(b.height));
    const loud = nearest.filter(({ height }) => height > Math.log(LEAST_GAIN / 2));
    candidates = [first, ...loud.slice(0, MOST_CROSSOVERS - 1)];
  }
  const found = candidates
    .map(({ from, to, level }) => solve(response, from, to, (at) => turns(at) - level))
    .filter(({ gain }, k) => !endless || k === 0 || gain >= LEAST_GAIN);
  const [origin] = nodes;
  if (origin.phase !== 0 && origin.gain > 0 && origin.gain < Infinity) found.push(origin);
  return found.sort((a, b) => a.frequency - b.frequency);
}

/**
 * The clockwise encirclements of −1 by the whole contour: how often its two halves cross the real
 * axis left of −1, upwards less downwards. The last node must end on the real axis or inside the
 * unit circle.
 */
export function encirclements(swept: readonly Node[], atUnitGain: readonly Sample[]): number {
  const nodes = including(swept, atUnitGain);
  const halves = (node: Sample) => Math.floor(turns(node)) + Math.ceil(turns(node));
  return nodes.slice(1).reduce((count, node, i) => {
    const outside = node.after === 'pole' || nodes[i].gain * node.gain > 1;
    return outside ? count + halves(nodes[i]) - halves(node) : count;
  }, 0);
}
