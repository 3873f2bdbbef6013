// A large plant often behaves like a much smaller one, on which a trial costs a fraction.
import type { Design } from '../design/design';
import { modelsOf } from '../design/models';
import { tabulate, toRows, type Matrix } from '../linalg/matrix';
import { balancedForm, reduce } from '../lti/balancedReduction';
import { ss } from '../loop/blocks/ss';
import { hasTuning, hasType, type Block } from '../loop/blockType';
import { FrequencyResponse } from '../lti/frequency/response';
import { toStateSpace, type System } from '../lti/system';
import { complex } from '../linalg/complex';
import { familyToTune } from './feedthrough';
import { equilibrate } from './scales';
import { Task } from './task';
import { unlessDegenerate, type Trial } from './trial';

/** A smaller block is not worth reducing. */
const LARGE = 40;
/** States whose Hankel singular value is below this share of the largest are dropped. */
const NEGLIGIBLE = 1e-7;
/** The share of the states that must go. */
const WORTHWHILE = 0.4;

const rescale = (M: Matrix, factor: (row: number, col: number) => number) =>
  tabulate(M.rows, M.cols, (i, j) => M.data[i * M.cols + j] * factor(i, j));

/** The balanced truncation of a system, in units in which all its inputs and outputs count alike. */
function truncated(system: System, frequency: number): Partial<Block> | undefined {
  const {
    rows: p,
    cols: m,
    re,
    im,
  } = new FrequencyResponse(system).evaluate(complex(frequency, frequency));
  const sizes = equilibrate(tabulate(p, m, (i, j) => Math.hypot(re[i * m + j], im[i * m + j])));
  const [output, input] = [sizes.rows, sizes.cols].map((list) => (k: number) => list[k] || 1);
  const { A, B, C, D } = toStateSpace(system);
  const form = balancedForm({
    A,
    B: rescale(B, (_, j) => 1 / input(j)),
    C: rescale(C, (i) => 1 / output(i)),
    D,
  });
  const order =
    form.unstable.A.rows + form.sigma.filter((size) => size > NEGLIGIBLE * form.sigma[0]).length;
  const small = order > 0 && order <= (1 - WORTHWHILE) * A.rows && reduce(form, order, 'truncate');
  if (!small) return undefined;
  return {
    A: toRows(small.A),
    B: toRows(rescale(small.B, (_, j) => input(j))),
    C: toRows(rescale(small.C, output)),
  };
}

/** The task with its large state-space plants reduced, or nothing if none can be. */
export function standInFor({ family, frequencies }: Task, design: Design): Task | undefined {
  const isLargeAndFixed = (block: Block) =>
    hasType(block, ss) &&
    !hasTuning(block) &&
    Array.isArray(block.A) &&
    block.A.length >= LARGE &&
    [block.A, block.B, block.C].flat(2).every((entry) => typeof entry === 'number') &&
    modelsOf(design).every(({ blocks }) => !blocks?.[block.name]);
  return unlessDegenerate(() => {
    const blocks = family.blocks.map((block) => {
      const smaller =
        isLargeAndFixed(block) &&
        truncated(family.loop(0).block(block.name).system, frequencies[0]);
      return smaller ? { ...block, ...smaller } : block;
    });
    if (blocks.every((block, k) => block === family.blocks[k])) return undefined;
    return new Task(familyToTune({ ...design, blocks }));
  });
}

/** Whether two trials are both stable, and their goals agree to a relative `tolerance`. */
export function agree(a: Trial, b: Trial, tolerance: number): boolean {
  const close = (side: 'hard' | 'soft') =>
    Math.abs(a[side]().worst - b[side]().worst) <= tolerance * Math.abs(a[side]().worst);
  return Boolean(
    unlessDegenerate(() => a.stable() && b.stable() && close('hard') && close('soft')),
  );
}
