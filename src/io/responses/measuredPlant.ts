// Measurements as the plant of a design, and back.
import type { Design } from '../../design/design';
import { freeName, patched, unlessEmpty } from '../../design/edits';
import { modelBlocks } from '../../design/models';
import { patchOverride } from '../../design/modelEdits';
import { TIME_UNITS } from '../../design/timeUnits';
import { shapeOf } from '../../design/tuneEdits';
import { measured, samplesOf } from '../../loop/blocks/measured';
import { hasType, type Block } from '../../loop/blockType';
import { table } from '../../loop/shapes';
import { dataOf, type FrequencyData } from '../../lti/fit/data';
import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { replacePlant } from '../replacePlant';
import type { Measurement } from './sweeps';

/** What the user knows of the plant, beside the data. */
export interface Facts {
  readonly flip?: boolean;
  readonly integrators: number;
  readonly unstablePoles: number;
}

const DIGITS = 7;

/** The fields that hold the data. `seconds` is the length of the design's time unit. */
export function dataFields({ frequencies, values }: FrequencyData, seconds = 1) {
  const { rows, cols } = values[0];
  const part = (name: 're' | 'im') => {
    const entries = table(rows, cols, (i, j) =>
      values.map((value) => Number(value[name][i * cols + j].toPrecision(DIGITS))),
    );
    return rows * cols === 1 ? entries[0][0] : entries;
  };
  return {
    frequencies: frequencies.map((w) => Number((w * seconds).toPrecision(12))),
    real: part('re'),
    imaginary: part('im'),
  };
}

const secondsOf = ({ timeUnit }: Design) => TIME_UNITS.get(timeUnit ?? 's') ?? 1;

/** Adds a model for each measurement, in which it is the data of a measured block. */
export function addMeasurements(
  design: Design,
  block: Block,
  measurements: readonly Measurement[],
  facts: Facts,
): Design {
  const models = [...(unlessEmpty(design.models) ?? [{ name: String(block.source ?? 'nominal') }])];
  if (models.length + measurements.length > LIMITS.models) {
    throw new InputError(`A design has at most ${LIMITS.models} models.`);
  }
  const own = Object.entries({ ...facts, flip: facts.flip ?? false }).filter(
    ([field, value]) => value !== (block[field] ?? (field === 'flip' ? false : undefined)),
  );
  for (const measurement of measurements) {
    const fields = { ...Object.fromEntries(own), ...dataFields(measurement, secondsOf(design)) };
    models.push({ name: freeName(measurement.name, models), blocks: { [block.name]: fields } });
  }
  return { ...design, models };
}

/** Makes the first measurement a block's data, and a model of each of the others. */
export function withMeasurements(
  design: Design,
  old: Block,
  [first, ...others]: readonly Measurement[],
  facts: Facts,
): Design {
  const stated = { source: first.name, ...facts, flip: facts.flip || undefined };
  const fields = {
    ...patched({ type: 'measured' }, stated),
    ...dataFields(first, secondsOf(design)),
  };
  const next = replacePlant(withoutMeasurements(design, old), old, fields);
  return others.length > 0 ? addMeasurements(next, { ...old, ...fields }, others, facts) : next;
}

/** Drops the models that are nothing but another measurement of a block, unless a goal names one. */
function withoutMeasurements(design: Design, { name }: Block): Design {
  if (!design.models || design.goals.some(({ models }) => models)) return design;
  const kept = design.models.filter(
    ({ blocks = {}, parameters }) =>
      parameters || Object.keys(blocks).length !== 1 || blocks[name]?.real === undefined,
  );
  const plain = kept.length === 1 && !kept[0].blocks && !kept[0].parameters;
  return patched(design, { models: plain ? undefined : unlessEmpty(kept) });
}

export interface Variant {
  /** The model that overrides the block. Absent for the block's own data. */
  readonly model?: string;
  readonly block: Block<typeof measured.fields>;
  /** With the sign flipped, if the block says so. */
  readonly data: FrequencyData;
}

/** A measured block's own data, and that of each model that changes it. */
export function variantsOf(design: Pick<Design, 'models' | 'widths'>, own: Block): Variant[] {
  const { name } = own;
  const overriding = (design.models ?? []).filter(({ blocks = {} }) => Object.hasOwn(blocks, name));
  return [undefined, ...overriding].flatMap((model) => {
    const blocks = { [name]: model?.blocks?.[name] ?? {} };
    const [block] = modelBlocks([own], { name: '', blocks }, []);
    if (!hasType(block, measured)) return [];
    const data = dataOf(samplesOf(block, shapeOf(block, design.widths).size));
    return [{ model: model?.name, block, data }];
  });
}

/** The design with other fields in the place of a measured block, for each of its variants. */
export const withVariants = (
  design: Design,
  block: Block,
  [own, ...others]: readonly { readonly model?: string; readonly fields: Pick<Block, 'type'> }[],
): Design =>
  others.reduce(
    (next, { model = '', fields }) =>
      patchOverride(next, model, block.name, { ...fields, type: undefined }),
    replacePlant(design, block, own.fields),
  );
