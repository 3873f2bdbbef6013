// What the two routes that eliminate the controller share: when they apply, their start, and their way back.
import { NumericalError } from '../../linalg/errors';
import { add, identity, range, scale, tabulate, type Matrix } from '../../linalg/matrix';
import { createRandom } from '../../linalg/random';
import { InputError } from '../../lti/inputError';
import { whyNotStabilisable } from '../../lti/synthesis/regularity';
import { partition } from '../../lti/synthesis/standardPlant';
import type { StateSpace } from '../../lti/system';
import { gain } from '../../loop/blocks/gain';
import { ss } from '../../loop/blocks/ss';
import type { Family } from '../../design/family';
import { signalName } from '../../loop/signals';
import type { StopReason } from '../optimiser';
import { Socket, tunedBlocks } from '../standardForm';
import type { Brief, Candidate } from './brief';
import type { Demand } from './demands';
import { Frame } from './frame';
import { gram } from './lyapunov';
import { fullOrder, recover, relax, type Balanced } from './projected';
import { requireRoom } from './room';
import type { Ledger, Route, Steps } from './route';

/** One start of a search for a controller of a given order. */
export interface LowOrderSearch {
  readonly ledger: Ledger;
  readonly order: number;
  /** The least norm of any order. */
  readonly least: number;
  /** The norm with the design's own numbers, if this start may use them. */
  readonly known: number;
  readonly start: Balanced;
  /** Recovers a controller in an augmented frame whose Lyapunov matrix is I. Returns its norm, as recomputed. */
  attempt(frame: Frame): Steps<number>;
}

/** The standard problem of a norm's demand, for a controller in place of the tuned blocks. */
export function frameOf(family: Family, { goal, model, norm }: Demand): Frame {
  if (!goal) throw new RangeError('Only a goal has a standard problem.');
  const plant = partition(new Socket(family).problem(goal, model, norm).plant);
  const hopeless = whyNotStabilisable(plant);
  if (hopeless) throw new InputError(hopeless);
  if (plant.A.rows === 0) throw new InputError('The plant has no states. Use the solver pennon.');
  const logs = family.plantFrequencies().map(Math.log);
  return Frame.of(plant, Math.exp(logs.reduce((total, log) => total + log / logs.length, 0)));
}

/** The one demand and the controller's order. Throws `InputError` unless the design is of that kind. */
function standardCase({ family, demands }: Brief): { index: number; order: number } {
  const [block, ...others] = tunedBlocks(family);
  const [index, ...more] = range(demands.length).filter((k) => demands[k].goal);
  const elsewhere = 'The solver pennon takes more.';
  if (family.members.length > 1) throw new InputError(`It takes one model only. ${elsewhere}`);
  if (more.length > 0 || demands[index]?.kind !== 'hInfinity' || demands[index].partial)
    throw new InputError(`It takes exactly one peak gain, with all loops closed. ${elsewhere}`);
  const { inputs, outputs } = block ? family.signals.size(block) : { inputs: 0, outputs: 0 };
  const order = block ? family.members[0].whole.placement(block.name).states.length : 0;
  const isFree = family.variables.every(
    (variable) =>
      variable.block === block?.name && variable.min === -Infinity && variable.max === Infinity,
  );
  if (
    others.length > 0 ||
    ![gain.type, ss.type].includes(block?.type) ||
    block.in.some((name) => signalName(name) !== name) ||
    !isFree ||
    family.variables.length !== (order + inputs) * (order + outputs)
  ) {
    throw new InputError(
      `It tunes one gain or state-space block, with every entry free and unbounded. ${elsewhere}`,
    );
  }
  return { index, order };
}

const valuesOf = ({ variables }: Family, controller: StateSpace) =>
  Float64Array.from(variables, ({ name, row, col }) => {
    const { cols, data } = controller[name === 'A' || name === 'B' || name === 'C' ? name : 'D'];
    return data[row * cols + col];
  });

function randomWeight(n: number, random: ReturnType<typeof createRandom>): Matrix {
  const spread = gram(tabulate(n, n, () => random.normal()));
  return add(scale(spread, 1 / n), identity(n), 0.05);
}

/** A route that starts from the convex problem of full order. Later starts weight its traces at random. */
export const lowOrderRoute = (
  name: string,
  search: (start: LowOrderSearch) => Steps<StopReason>,
): Route => ({
  name,
  check(brief) {
    const { index } = standardCase(brief);
    const [{ A }] = brief.systemsAt(brief.generic()).slice(index);
    requireRoom([A.rows, A.rows], (states) => states ** 2);
    frameOf(brief.family, brief.demands[index]);
  },
  *steps(ledger, { seed = 0, start: number = 0 }) {
    const { family, demands } = ledger.brief;
    const { index, order } = standardCase(ledger.brief);
    const normOf = (candidate?: Candidate) => candidate?.figures[index].value ?? Infinity;
    function* attempt(frame: Frame) {
      return normOf(ledger.offer(valuesOf(family, yield* recover(ledger, frame))));
    }
    // The design's own numbers give no X and Y. They only set a norm to beat.
    const known = normOf(number === 0 ? ledger.offer(ledger.brief.given()) : undefined);
    try {
      const { central, least } = yield* fullOrder(ledger, frameOf(family, demands[index]));
      const random = createRandom(seed, number);
      const weight = () => randomWeight(central.frame.states, random);
      const start =
        number === 0 ? central : yield* relax(ledger, central.frame, 1, [weight(), weight()]);
      return yield* search({ ledger, order, least, known, start, attempt });
    } catch (error) {
      if (error instanceof NumericalError) return 'slow progress';
      throw error;
    }
  },
});
