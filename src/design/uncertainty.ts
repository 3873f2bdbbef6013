import type { Design } from './design';

/**
 * Values of uncertain numbers: of a parameter under its name, and of the sample that an unmodelled
 * block D holds under `D.gain`, `D.corners.1` and `D.shares.1`. Any left out are nominal.
 */
export type Point = Readonly<Record<string, number>>;

/** One loop of an uncertain design. */
export interface Scenario {
  readonly point: Point;
  /** If the design lists models. */
  readonly model?: string;
}

export const scenarioKey = ({ point, model }: Scenario): string => JSON.stringify([model, point]);

/** Whether a design stands for a whole set of loops: it has uncertain parameters or unmodelled dynamics. */
export const isUncertain = ({ parameters = {}, blocks }: Design): boolean =>
  Object.values(parameters).some(({ uncertain }) => uncertain) ||
  blocks.some(({ type }) => type === 'unmodelled');

/** Such as "k = 0.5, ‖Delta‖ = 1 in heavy". Of a Δ, only the size is told. */
export function describeScenario({ point, model }: Scenario, digits = 4): string {
  const values = Object.entries(point).flatMap(([key, value]) => {
    const block = /^(.*)\.gain$/s.exec(key)?.[1];
    const text = (number: number) => Number(number.toPrecision(digits));
    if (block !== undefined) return `‖${block}‖ = ${text(Math.abs(value))}`;
    return key.includes('.') ? [] : `${key} = ${text(value)}`;
  });
  return `${values.join(', ') || 'the nominal values'}${model === undefined ? '' : ` in ${model}`}`;
}
