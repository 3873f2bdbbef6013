import { givenValues, type Family } from '../design/family';
import { complex } from '../linalg/complex';
import { multiply, normFrobenius, range, tabulate, toRows, transpose } from '../linalg/matrix';
import type { Random } from '../linalg/random';
import { svd } from '../linalg/svd';
import { FrequencyResponse } from '../lti/frequency/response';
import { blockType } from '../loop/blocks';
import type { Channel } from '../loop/channel';
import type { Variable } from '../loop/variables';
import { equilibrate } from './scales';
import { unlessDegenerate } from './trial';

export const clamped = (variables: readonly Variable[], values: Float64Array): Float64Array =>
  values.map((value, k) => Math.min(Math.max(value, variables[k].min), variables[k].max));

/**
 * A static feedback around `plant` whose loop gain at `frequency` is near 1 or less: the negated
 * inverse of the plant's gain there, or a random matrix of the same size.
 */
function feedbackGain(plant: Channel, frequency: number, random: Random): number[][] | undefined {
  const response = new FrequencyResponse(plant.system, plant.dynamics.pencil);
  const { rows: p, cols: m, re, im } = response.evaluate(complex(0.05 * frequency, frequency));
  const { rows, cols } = equilibrate(
    tabulate(p, m, (i, j) => Math.hypot(re[i * m + j], im[i * m + j])),
  );
  if (!rows.some((size) => size > 0 && size < Infinity)) return undefined;
  const unscale = (value: number, i: number, j: number) =>
    rows[i] && cols[j] ? value / rows[i] / cols[j] : 0;
  let gain = tabulate(m, p, () => random.normal());
  if (random.uniform() < 0.5) {
    // On the positive real axis the response is real, and has the sign that feedback must oppose.
    const real = response.evaluate(complex(frequency)).re;
    const { U, sigma, V } = svd(tabulate(p, m, (i, j) => unscale(real[i * m + j], i, j)));
    const inverse = (k: number) => (-sigma[0] * sigma[k]) / (sigma[k] ** 2 + 0.01 * sigma[0] ** 2);
    gain = multiply(
      tabulate(m, V.cols, (j, k) => V.data[j * V.cols + k] * inverse(k)),
      transpose(U),
    );
  }
  const strength = 10 ** (3 * random.uniform() - 1.5) / normFrobenius(gain);
  return toRows(tabulate(m, p, (j, i) => unscale(strength * gain.data[j * p + i], i, j)));
}

/** A value within a variable's range if that is bounded, and otherwise near its present one. */
function scatter({ min, max, positive }: Variable, value: number, random: Random): number {
  if (max < Infinity && min > (positive ? 0 : -Infinity) && random.uniform() < 0.6) {
    return positive ? min * (max / min) ** random.uniform() : min + (max - min) * random.uniform();
  }
  const sign = positive || random.uniform() < 0.85 ? 1 : -1;
  return value === 0 ? 0.1 * random.normal() : sign * value * Math.exp(1.5 * random.normal());
}

/**
 * Random values for all variables. Each block is drawn for the plant that it sees, at a frequency
 * within the span of the sorted `frequencies`, so that the draw does not depend on units.
 */
export function drawStart(
  family: Family,
  frequencies: readonly number[],
  random: Random,
): Float64Array {
  const { variables, signals } = family;
  const pick = (count: number) => Math.floor(random.uniform() * count);
  // Evenly on a logarithmic scale: a crowd of fast poles must not make every start a strong one.
  const [lowest, highest] = [frequencies[0], frequencies[frequencies.length - 1]];
  const centre = lowest * (highest / lowest) ** random.uniform();
  let values = clamped(
    variables,
    givenValues(variables).map((value, k) => scatter(variables[k], value, random)),
  );
  for (const block of family.blocks) {
    const type = blockType(block);
    const own = range(variables.length).filter((k) => variables[k].block === block.name);
    if (own.length === 0 || !type.start) continue;
    const frequency = centre * Math.exp(1.2 * random.normal());
    const drawn = unlessDegenerate(() => {
      const plant = family.loop(pick(family.members.length), values).surroundings(block.name);
      const size = signals.size(block);
      // Outside every loop, only a block without numbers needs a draw.
      const outside = own.some((k) => Number.isNaN(variables[k].value));
      const gain =
        feedbackGain(plant, frequency, random) ??
        (outside
          ? toRows(tabulate(size.outputs, size.inputs, () => 0.3 * random.normal()))
          : undefined);
      return gain && type.start?.(block, { ...size, frequency, gain, random });
    });
    for (const k of own) {
      const value = drawn?.[variables[k].name]?.[variables[k].row]?.[variables[k].col] ?? NaN;
      if (Number.isFinite(value) && (value > 0 || !variables[k].positive)) values[k] = value;
    }
    values = clamped(variables, values);
  }
  return values;
}
