// The tuner's problem over two of a design's tuned numbers, with the others held still.
import type { Design } from '../../design/design';
import { patched } from '../../design/edits';
import { Family, givenValues } from '../../design/family';
import { specify, type Specification } from '../../design/specification';
import { shapeOf } from '../../design/tuneEdits';
import type { Measurement } from '../../goals/goalType';
import type { Variable } from '../../loop/variables';
import { unlessDegenerate } from '../../tuning/trial';

export type Pair<T = number> = readonly [T, T];

/** The design in which only these numbers are tuned. */
function tuningOnly(design: Design, chosen: readonly Variable[]): Design {
  const blocks = design.blocks.map((block) => {
    const own = chosen.filter((variable) => variable.block === block.name);
    const isOwn = (field: string, i: number, j: number) =>
      own.some(({ name, row, col }) => name === field && row === i && col === j);
    const masks = own.map(({ name }) => [
      name,
      shapeOf(block, design.widths).numbers[name].entries.map((row, i) =>
        row.map((_, j) => Number(isOwn(name, i, j))),
      ),
    ]);
    const mask = Object.fromEntries(masks);
    return patched(block, own.length > 0 ? { tune: Object.keys(mask), mask } : { tune: undefined });
  });
  const parameters = Object.entries(design.parameters ?? {}).map(([name, parameter]) => [
    name,
    { ...parameter, tune: chosen.some((v) => v.block === undefined && v.name === name) },
  ]);
  return { ...design, blocks, parameters: Object.fromEntries(parameters) };
}

/** Points are [across, up]: the variables with the indices `axes`, in that order. */
export class Plane {
  readonly family: Family;
  readonly specifications: readonly Specification[];
  private readonly swapped: boolean;

  constructor(design: Design, axes: Pair) {
    const { variables } = new Family(design, 'tuned');
    this.family = new Family(tuningOnly(design, [variables[axes[0]], variables[axes[1]]]), 'tuned');
    this.specifications = specify(this.family);
    this.swapped = axes[0] > axes[1];
  }

  /** Between the order of the variables and that of the axes, either way. */
  reordered = (values: ArrayLike<number>): Pair =>
    this.swapped ? [values[1], values[0]] : [values[0], values[1]];

  /** Where a design with the same tuned numbers lies. */
  pointOf = (design: Design): Pair =>
    this.reordered(givenValues(new Family(design, 'tuned').variables));

  /** Each goal's measurement, or nothing where the loop is unstable or a number is out of bounds. */
  measure(point: Pair): Measurement[] | undefined {
    const { family } = this;
    const x = this.reordered(point);
    const allowed = family.variables.every(
      ({ min, max, positive }, k) => x[k] >= min && x[k] <= max && (x[k] > 0 || !positive),
    );
    if (!allowed) return undefined;
    return unlessDegenerate(() => {
      const loops = family.members.map((_, model) => family.loop(model, x));
      const stable = loops.every((loop) => loop.modes().dynamics.stable());
      return stable ? this.specifications.map((goal) => goal.measure(loops, false)) : undefined;
    });
  }
}
