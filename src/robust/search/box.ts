// What is uncertain in a design, and the design at one point of it.
import type { Design } from '../../design/design';
import { completeBlocks, Family } from '../../design/family';
import type { Point, Scenario } from '../../design/uncertainty';
import { range } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import { sectionsOf, unmodelled } from '../../loop/blocks/unmodelled';
import type { Block } from '../../loop/blockType';
import { Signals } from '../../loop/signals';
import type { Variable } from '../../loop/variables';

export type { Point };

/** The corners of a sample may lie this factor beyond the loop's frequencies. */
const BEYOND = 100;

/** The uncertain parameters, each with its nominal `value` between `min` and `max`. */
export function boxOf({ parameters = {} }: Design): Variable[] {
  return Object.entries(parameters).flatMap(([name, { value, range: ends, uncertain }]) => {
    if (!uncertain || !ends) return [];
    const [min, max] = ends;
    if (min <= value && value <= max)
      return { name, row: 0, col: 0, value, min, max, positive: false };
    throw new InputError(
      `Parameter ${name}: its "value" ${value} lies outside its "range", ${min} to ${max}. Change one of them.`,
      { parameter: name, field: 'range' },
    );
  });
}

export const unmodelledBlocks = ({ blocks }: Design): Block[] =>
  blocks.filter(({ type }) => type === unmodelled.type);

/** The numbers of every unmodelled block's sample, for a loop with these frequencies. */
export function sampleNumbers(design: Design, frequencies: readonly number[]): Variable[] {
  const signals = new Signals(design.blocks, design.widths);
  const [min, max] = [Math.min(...frequencies) / BEYOND, Math.max(...frequencies) * BEYOND];
  return unmodelledBlocks(design).flatMap((block) => {
    const sections = range(sectionsOf(signals.size(block)));
    const signed = { block: block.name, row: 0, min: -1, max: 1, positive: false };
    const corner = { ...signed, min, max, value: Math.sqrt(min * max), positive: true };
    return [
      { ...signed, name: 'gain', col: 0, value: 0 },
      ...sections.map((col) => ({ ...corner, name: 'corners', col })),
      ...(sections.length > 1 ? sections : []).map((col) => ({
        ...signed,
        name: 'shares',
        col,
        value: 0.5,
      })),
    ];
  });
}

/** The name of an uncertain number in a `Point`. */
export const keyOf = ({ block, name, col }: Variable): string =>
  block === undefined ? name : `${block}.${name}${name === 'gain' ? '' : `.${col + 1}`}`;

export const pointOf = (variables: readonly Variable[], values: ArrayLike<number>): Point =>
  Object.fromEntries(variables.map((variable, k) => [keyOf(variable), values[k]]));

export const valuesOf = (variables: readonly Variable[], point: Point): Float64Array =>
  Float64Array.from(variables, (variable) =>
    Object.hasOwn(point, keyOf(variable)) ? point[keyOf(variable)] : variable.value,
  );

/** The fields that put a point's sample into an unmodelled block. */
export function sampleAt({ name }: Block, point: Point) {
  const list = (field: string) => {
    const values: number[] = [];
    for (let key; (key = `${name}.${field}.${values.length + 1}`) in point;)
      values.push(point[key]);
    return values.length > 0 ? values : undefined;
  };
  return { gain: point[`${name}.gain`] ?? 0, corners: list('corners'), shares: list('shares') };
}

/**
 * The design without uncertainty that a point stands for. Blocks that take their model from the
 * plant, such as an observer, keep the nominal one.
 */
export function designAt(design: Design, point: Point): Design {
  const parameters = Object.entries(design.parameters ?? {}).map(([name, parameter]) =>
    parameter.uncertain
      ? ([name, { value: Object.hasOwn(point, name) ? point[name] : parameter.value }] as const)
      : ([name, parameter] as const),
  );
  const blocks = completeBlocks(design).map((block) =>
    block.type === unmodelled.type ? { ...block, ...sampleAt(block, point) } : block,
  );
  return { ...design, parameters: Object.fromEntries(parameters), blocks };
}

/** One scenario compiled as `analyze` would, from a design in which it is set by hand. */
export function familyAt(design: Design, { point, model }: Scenario): Family {
  const own = design.models?.find(({ name }) => name === model) ?? design.models?.[0];
  const goals = design.goals
    .filter(({ models }) => !own || (models?.includes(own.name) ?? true))
    .map((goal) => ({ ...goal, models: undefined }));
  return new Family({ ...designAt(design, point), models: own && [own], goals }, 'fixed');
}
