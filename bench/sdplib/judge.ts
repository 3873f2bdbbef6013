import type { Answer } from './runs';

/** An entry of optima.json. `printed` is the figure as SDPLIB's table has it. */
export interface Optimum {
  readonly optimal: number | null;
  readonly printed: string;
  readonly status: string;
}

const TOLERANCE = 1e-5;

/** Within 10⁻⁵ of the table's figure, or rightly called infeasible. The table is unreliable for hinf, so errors judge those. */
export function isRight(name: string, { optimal, status }: Optimum, answer: Answer): boolean {
  if (optimal === null) return answer.status === status;
  if (name.startsWith('hinf')) return answer.error <= TOLERANCE;
  return Math.abs(answer.objective - optimal) <= TOLERANCE * Math.abs(optimal);
}

/** Whether it claims what is not so. An optimum that rounds to the table's few digits is not wrong. */
export function isWrong(name: string, optimum: Optimum, answer: Answer): boolean {
  if (isRight(name, optimum, answer)) return false;
  if (answer.status !== 'optimal') return answer.status.endsWith('infeasible');
  const digits = optimum.printed.replace(/e.*|\D/g, '').length;
  return (
    name.startsWith('hinf') ||
    digits === 0 ||
    Number(answer.objective.toPrecision(digits)) !== optimum.optimal
  );
}
