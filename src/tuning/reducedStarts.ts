// Starts for a lone state-space or observer block: Riccati controllers, reduced to its order.
import { NumericalError } from '../linalg/errors';
import {
  blockDiagonal,
  diagonal,
  fromRows,
  join,
  normFrobenius,
  range,
  scale,
  tabulate,
  type Matrix,
} from '../linalg/matrix';
import { createRandom } from '../linalg/random';
import { balancedForm, reduce } from '../lti/balancedReduction';
import { InputError } from '../lti/inputError';
import { synthesiseH2 } from '../lti/synthesis/h2';
import { synthesiseHInfinity } from '../lti/synthesis/hInfinity';
import { observerGains } from '../lti/synthesis/observerForm';
import { regularise, type StandardPlant } from '../lti/synthesis/standardPlant';
import type { StateSpace } from '../lti/system';
import { blockType } from '../loop/blocks';
import { observer } from '../loop/blocks/observer';
import { ss } from '../loop/blocks/ss';
import { givenValues, type Family } from '../design/family';
import { modelsOfGoal } from '../design/specification';
import { isNormGoal, Socket, tunedBlocks, type StandardProblem } from './standardForm';

/** Beyond this many states, the synthesis costs more than a random start. */
const MAX_STATES = 60;
/** Near the optimum the controller is the best, and further from it the easiest to reduce. */
const SLACKS = [0.02, 0.3];
const REGULARISATION = [0.003, 0.1];

type Numbers = Readonly<Record<string, Matrix>>;

/**
 * Values of the variables from the first norm goal, within their bounds. There are none unless one `ss` or
 * observer block is all that is tuned. A reduced controller need not stabilise: the caller must try each.
 */
export function reducedStarts(family: Family): Float64Array[] {
  const [block, ...others] = tunedBlocks(family);
  const goal = family.design.goals.find((each) => !each.off && isNormGoal(each));
  if (!block || others.length > 0 || !goal || ![ss.type, observer.type].includes(block.type))
    return [];
  const { signals, variables } = family;
  const numbers = blockType(block).numbers(block, signals.size(block), signals.widths);
  const [A, B, C, D] = ['A', 'B', 'C', 'D'].map((name) =>
    fromRows(numbers[name].entries.map((row) => row.map(Number))),
  );
  const all = family.plantFrequencies();
  const frequency = all[Math.floor((all.length - 1) / 2)] ?? 1;
  const fit = (controller: StateSpace): Numbers[] => {
    const reduced = reductions(controller, A.rows, frequency);
    return block.type === ss.type
      ? reduced.map((each) => ({ ...each }))
      : reduced.flatMap((each) => asObserver({ A, B, C, D }, each));
  };
  const given = givenValues(variables);
  return orNone(() =>
    fullOrderControllers(
      new Socket(family).problem(goal, modelsOfGoal(family, goal)[0]),
      frequency,
    ),
  )
    .flatMap((controller) => orNone(() => fit(controller)))
    .map((found) =>
      given.map((value, k) => {
        const { block: owner, name, row, col, min, max } = variables[k];
        return owner === undefined
          ? value
          : Math.min(Math.max(found[name].data[row * found[name].cols + col], min), max);
      }),
    );
}

function orNone<T>(task: () => T[]): T[] {
  try {
    return task();
  } catch (error) {
    if (error instanceof NumericalError || error instanceof InputError) return [];
    throw error;
  }
}

/** Controllers for the problem itself or, if it is singular, for regular ones nearby. */
function fullOrderControllers({ norm, plant }: StandardProblem, frequency: number): StateSpace[] {
  if (plant.system.A.rows > MAX_STATES) return [];
  const controllers = (regular: StandardPlant, slacks: readonly number[]) =>
    (norm === 'h2'
      ? [synthesiseH2(regular)]
      : slacks.map((slack) => synthesiseHInfinity(regular, slack))
    ).flatMap((result) => ('controller' in result ? result.controller : []));
  const direct = controllers(plant, SLACKS);
  // An irrational multiple of the frequency is no pole of the plant.
  return direct.length > 0
    ? direct
    : REGULARISATION.flatMap((size, k) =>
        controllers(regularise(plant, size, Math.SQRT2 * frequency), [SLACKS[k]]),
      );
}

function reductions(controller: StateSpace, order: number, frequency: number): StateSpace[] {
  const form = balancedForm(controller);
  const methods =
    form.unstable.A.rows + form.stable.A.rows > order
      ? (['truncate', 'residualise'] as const)
      : (['truncate'] as const);
  return methods
    .flatMap((method) => reduce(form, order, method) ?? [])
    .map((reduced) => padded(reduced, order, frequency));
}

/** Makes up the order with stable states that the input excites and the output hardly sees. */
function padded({ A, B, C, D }: StateSpace, order: number, frequency: number): StateSpace {
  const extra = order - A.rows;
  const random = createRandom(order);
  const like = (M: Matrix, rows: number, cols: number) =>
    tabulate(rows, cols, () => 0.01 * normFrobenius(M) * random.normal());
  return {
    A: blockDiagonal([A, diagonal(range(extra, 1).map((k) => -k * frequency))]),
    B: join([[B], [like(B, extra, B.cols)]]),
    C: join([[C, like(scale(C, 0.01), C.rows, extra)]]),
    D,
  };
}

/** Of several ways to share the poles between regulator and observer, the one with the smallest gains. */
function asObserver(model: StateSpace, controller: StateSpace): Numbers[] {
  const random = createRandom(model.A.rows);
  const size = ({ Kc, Kf }: { Kc: Matrix; Kf: Matrix }) => normFrobenius(Kc) * normFrobenius(Kf);
  return range(30)
    .flatMap(() =>
      orNone(() => [observerGains(model, controller, () => random.uniform() < 0.5) ?? []].flat()),
    )
    .sort((a, b) => size(a) - size(b))
    .slice(0, 1)
    .map(({ Kc, Kf }) => ({ kc: Kc, kf: Kf }));
}
