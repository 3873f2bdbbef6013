// The goals whose value is the peak of a weighted gain, or the reciprocal of one, as plain data.
import { coprime } from '../../goals/coprime';
import { bandsOf } from '../../goals/frequency/limits';
import { gain } from '../../goals/gain';
import type { Goal } from '../../goals/goalType';
import { maxLoopGain, minLoopGain } from '../../goals/loopGain';
import { loopShape, shapeBands, targetOf } from '../../goals/loopShape';
import { margins } from '../../goals/margins';
import { passivity } from '../../goals/passivity';
import { rejection } from '../../goals/rejection';
import { sensitivity } from '../../goals/sensitivity';
import { stabilityRadius } from '../../goals/stabilityRadius';
import { errorExpression, tracking } from '../../goals/tracking';
import { range } from '../../linalg/matrix';
import { hasType } from '../../loop/blockType';
import type { Band, Corner, MatrixValue, Scalar } from '../../loop/fields';
import type { Signals } from '../../loop/signals';

/** An expression in s, or with `inverted` its reciprocal. Only its magnitude matters. */
export interface WrittenWeight {
  readonly source: Scalar;
  readonly inverted?: boolean;
}

/** One peak over frequency. A goal's norm is the highest of its peaks. */
export interface Norm {
  /** T runs between these signals; with `of: 'states'`, between the steady blocks' states. */
  readonly from: readonly string[];
  readonly to: readonly string[];
  /** Takes the loop gain at `from`, or the resolvent, in place of the closed-loop channel. */
  readonly of?: 'loop' | 'states';
  /** The arguments of `minusIdentity`. */
  readonly minus?: readonly [amount: number, first?: number];
  /** On all of T, on each of its outputs, and on each of its inputs. */
  readonly weight?: WrittenWeight;
  readonly rows?: readonly WrittenWeight[];
  readonly cols?: readonly WrittenWeight[];
  /** Divides T. */
  readonly template?: readonly Corner[];
  readonly bands: readonly Band[];
  /**
   * What is measured, if not σ̄(T): σ̄(T⁻¹), σ̄((I − T)(I + T)⁻¹), or the least σ̄(D T D⁻¹) over
   * diagonal D.
   */
  readonly measure?: 'inverse' | 'scattering' | 'scaled';
}

const at = (names: readonly string[]) => ({ from: names, to: names });

const written = (source: Scalar | undefined, inverted = false) =>
  source === undefined ? undefined : { source, inverted };

const diagonalOf = (value: MatrixValue, width: number, inverted: boolean): WrittenWeight[] =>
  range(width).map((k) => ({ source: Array.isArray(value) ? value[k][k] : value, inverted }));

/** The peaks of a valid goal, or none if it is of another kind. */
export function normsOf(goal: Goal, signals: Signals): Norm[] | undefined {
  if (hasType(goal, gain)) {
    const { from, to, template } = goal;
    return [{ from, to, weight: written(goal.weight), template, bands: bandsOf(goal) }];
  }
  if (hasType(goal, sensitivity)) {
    const { template, weight } = goal;
    const minus = [Number(goal.of === 'T')] as const;
    return [{ ...at(goal.at), minus, weight: written(weight), template, bands: bandsOf(goal) }];
  }
  if (hasType(goal, rejection)) return [{ ...at(goal.at), bands: bandsOf(goal) }];
  if (hasType(goal, tracking)) {
    const { from, to } = goal;
    return [{ from, to, minus: [1], weight: written(errorExpression(goal)), bands: bandsOf(goal) }];
  }
  if (hasType(goal, margins)) {
    const channels = signals.channels(goal.at);
    const common = { minus: [0.5], bands: bandsOf(goal) } as const;
    if (!goal.multiloop) return channels.map((name) => ({ ...at([name]), ...common }));
    // From three loops on, the goal measures a Schatten norm.
    return channels.length > 2 ? undefined : [{ ...at(channels), ...common, measure: 'scaled' }];
  }
  if (hasType(goal, loopShape)) {
    return [0, 1].map((k) => ({
      ...at(goal.at),
      minus: [k],
      weight: written(targetOf(goal), k === 1),
      bands: shapeBands(goal),
    }));
  }
  if (hasType(goal, minLoopGain) || hasType(goal, maxLoopGain)) {
    const limit = { weight: written(goal.gain, true), template: goal.template };
    const measure = goal.type === minLoopGain.type ? 'inverse' : undefined;
    return [{ ...at(goal.at), of: 'loop', ...limit, bands: bandsOf(goal), measure }];
  }
  if (hasType(goal, passivity)) {
    const { from, to, excess = 0 } = goal;
    return [{ from, to, minus: [excess], bands: bandsOf(goal), measure: 'scattering' }];
  }
  if (hasType(goal, coprime)) {
    const [inputs, outputs] = [goal.input, goal.output].map((list) => signals.indices(list).length);
    const side = (inverted: boolean) => [
      ...diagonalOf(goal.w2 ?? 1, outputs, inverted),
      ...diagonalOf(goal.w1 ?? 1, inputs, !inverted),
    ];
    const both = at([...goal.output, ...goal.input]);
    return [
      { ...both, minus: [1, outputs], rows: side(false), cols: side(true), bands: bandsOf({}) },
    ];
  }
  return hasType(goal, stabilityRadius)
    ? [{ ...at([]), of: 'states', bands: bandsOf({}) }]
    : undefined;
}
