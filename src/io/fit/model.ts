import type { Estimate, Estimates } from './confidence';
import { expressionOf, timePower, type ModelType, type ParameterName } from './forms';

export interface FittedModel {
  readonly type: ModelType;
  readonly parameters: Estimates;
  /** 100 (1 − ‖y − ŷ‖ / ‖y − mean y‖): 100 is perfect, and 0 no better than a constant. */
  readonly fit: number;
  /** How long the test lasted after its first move. */
  readonly duration: number;
  readonly warnings: readonly string[];
}

export const estimatesOf = (parameters: Estimates) =>
  Object.entries(parameters) as [ParameterName, Estimate][];

/** Five digits are more than any test gives. */
const tidy = (value: number) => Number(value.toPrecision(5));

/** The model with its numbers rounded, and its times multiplied by `factor`. */
export function rescaled<T extends FittedModel>(model: T, factor: number): T {
  const entries = estimatesOf(model.parameters).map(([name, { value, range }]) => {
    const convert = (number: number) => tidy(number * factor ** timePower(model.type, name));
    return [name, { value: convert(value), range: range.map(convert) }];
  });
  return { ...model, duration: model.duration * factor, parameters: Object.fromEntries(entries) };
}

/** The transfer function with its numbers written in. */
export const transferFunctionOf = ({ type, parameters }: FittedModel): string =>
  expressionOf(type, (name) => String(parameters[name]?.value));
