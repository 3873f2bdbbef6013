import type { Status } from '../../optim/sdp/solver';
import type { Result } from './solve';

export interface Headline {
  readonly title: string;
  readonly tone?: 'good' | 'warning' | 'bad';
  readonly detail: string;
}

export const VERDICT_WORDS = { holds: 'holds', active: 'at its limit', violated: 'violated' };

const ADVICE =
  'Try bounds on the variables, another start, another solver, or data of more even sizes.';

const UNSOLVED: Readonly<Record<Exclude<Status, 'optimal'>, readonly [string, string]>> = {
  infeasible: [
    'Infeasible',
    'No values meet all the constraints: the solver’s multipliers prove it.',
  ],
  unbounded: [
    'Unbounded',
    'The objective improves without limit. Add a constraint that bounds it.',
  ],
  'locally infeasible': [
    'No feasible point found',
    `The problem is not convex, so one may still exist. ${ADVICE}`,
  ],
  inaccurate: ['Solved only roughly', 'The errors stayed above the tolerance.'],
  stalled: ['Not solved', `The solver made no more progress. ${ADVICE}`],
  'iteration limit': [
    'Not solved',
    'The solver ran out of steps. Allow more, or try another solver.',
  ],
};

function checkOf({ examined }: Result): string {
  const violated = examined?.rows.find(({ verdict }) => verdict === 'violated');
  if (!violated) return examined?.rows.length ? 'Checked: these values meet every constraint.' : '';
  const miss = `These values violate ${violated.line ? `line ${violated.line}` : violated.text.toLowerCase()}.`;
  const barely = /[<>≺≻](?!=)/.test(violated.text) && Math.abs(violated.margin) < 1e-4;
  return barely
    ? `${miss} It is strict: give it a wider gap, as in P >= I, or lower the tolerance.`
    : miss;
}

/** A result in words, which say what is proven, what is local and what was checked. */
export function headline(result: Result, stopped = false): Headline {
  const { status, convex, examined } = result;
  const checked = checkOf(result);
  if (!status) {
    return stopped
      ? {
          title: 'Stopped',
          tone: 'warning',
          detail: `This is an iterate, not an optimum. ${checked}`,
        }
      : { title: 'Solving…', detail: 'The values are those of a recent iterate.' };
  }
  if (status !== 'optimal') {
    const [title, detail] = UNSOLVED[status];
    return { title, tone: examined ? 'warning' : 'bad', detail: `${detail} ${checked}`.trim() };
  }
  if (examined?.objective === undefined)
    return { title: 'Feasible', tone: 'good', detail: checked };
  const reach = convex
    ? 'The problem is convex, so no other values are better.'
    : 'The problem is not known to be convex, so another start may do better.';
  return {
    title: convex ? 'Optimal' : 'Locally optimal',
    tone: 'good',
    detail: `${checked} ${reach}`.trim(),
  };
}
