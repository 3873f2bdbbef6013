import { InputError } from '../../lti/inputError';
import { ExpressionError } from '../../optim/sdp/expression';
import { TooLarge } from '../../optim/sdp/memory';
import { chosenSolver, solveSdp } from '../../optim/sdp/methods';
import type { Iterate, Solution, Status } from '../../optim/sdp/solver';
import { outlineOf, prepare, type Examined, type Outline, type Prepared } from './prepare';
import type { Sheet, SheetOptions } from './sheet';

export type Step = Omit<Iterate, 'x'>;

export interface Result {
  /** Absent while the solver runs. `optimal` is never given to a point that fails the check. */
  readonly status?: Status;
  readonly solver: string;
  readonly convex: boolean;
  readonly history: readonly Step[];
  readonly seconds: number;
  readonly dimacs?: readonly number[];
  /** Absent where the point means nothing: the problem is infeasible or unbounded. */
  readonly examined?: Examined;
}

/** The least milliseconds between reports, and the share of all the time that checking iterates may take. */
const PERIOD = 100;
const SHARE = 0.1;
/** A longer history is thinned out. */
const MOST_STEPS = 1000;

function thinned(history: readonly Step[]): Step[] {
  const stride = Math.ceil(history.length / MOST_STEPS);
  return history.filter((_, k) => k % stride === 0 || k === history.length - 1);
}

/** Solves a prepared problem, and checks the answer. `report` gets the newest iterate now and then. */
function solvePrepared(
  { problem, start, sign, examine }: Prepared,
  options: SheetOptions,
  convex: boolean,
  report?: (result: Result) => void,
): Result {
  const began = performance.now();
  const solver = chosenSolver(problem, options);
  const history: Step[] = [];
  const soFar = () => ({
    solver,
    convex,
    history: thinned(history),
    seconds: (performance.now() - began) / 1000,
  });
  const finished = ({ status, x, dimacs }: Solution): Result => {
    const result = { ...soFar(), status, dimacs };
    if (status === 'infeasible' || status === 'unbounded') return result;
    const examined = examine(x);
    const failed =
      status === 'optimal' && examined.rows.some(({ verdict }) => verdict === 'violated');
    return { ...result, examined, status: failed ? 'inaccurate' : status };
  };

  const solving = solveSdp(problem, { ...options, solver, start });
  let recent: Examined | undefined;
  for (let reportAt = began + PERIOD, examineAt = began; ;) {
    const next = solving.next();
    if (next.done) return finished(next.value);
    const { iteration, objective, infeasibility, optimality, x } = next.value;
    history.push({ iteration, objective: sign * objective, infeasibility, optimality });
    const now = performance.now();
    if (!report || now < reportAt) continue;
    if (now >= examineAt) {
      recent = examine(x);
      examineAt = now + (performance.now() - now) / SHARE;
    }
    report({ ...soFar(), examined: recent });
    reportAt = now + PERIOD;
  }
}

/** All that is known of a problem so far. */
export interface Attempt {
  readonly outline?: Outline;
  readonly mistake?: { readonly message: string; readonly line?: number };
  readonly result?: Result;
}

/** A problem up to this size takes a moment at most. */
const SMALL = { variables: 300, largestBlock: 100 };

/** Reads a problem and solves it, or with `onlyIfSmall` leaves a large one unsolved. */
export function attempt(
  sheet: Sheet,
  onlyIfSmall = false,
  report?: (attempt: Attempt) => void,
): Attempt {
  let outline: Outline | undefined;
  try {
    const prepared = prepare(sheet);
    outline = outlineOf(prepared.problem);
    const small =
      outline.variables <= SMALL.variables && outline.largestBlock <= SMALL.largestBlock;
    if (onlyIfSmall && !small) return { outline };
    report?.({ outline });
    const onResult = report && ((result: Result) => report({ outline, result }));
    return { outline, result: solvePrepared(prepared, sheet.options, !outline.obstacle, onResult) };
  } catch (error) {
    if (!(
      error instanceof InputError ||
      error instanceof ExpressionError ||
      error instanceof TooLarge
    ))
      throw error;
    const [, line] = /^Line (\d+)/i.exec(error.message) ?? [];
    return { outline, mistake: { message: error.message, ...(line && { line: Number(line) }) } };
  }
}
