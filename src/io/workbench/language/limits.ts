import { InputError } from '../../../lti/inputError';
import { ExpressionError } from '../../../optim/sdp/expression';
import { grouped } from '../../dataLimits';

/** The sizes beyond which a problem is refused. */
export const LIMITS = {
  /** Characters of text. */
  length: 2_000_000,
  /** Brackets, signs, powers, loops and conditions within one another. */
  depth: 64,
  /** Entries of one matrix. */
  entries: 250_000,
  /** Scalar unknowns, together with the terms that are not quadratic in them. */
  unknowns: 30_000,
  constraints: 20_000,
  /** Arithmetic operations on terms, in running the whole text. */
  work: 20_000_000,
} as const;

/** Counts work before it is done, so that a runaway loop or product is refused in seconds. */
export class Budget {
  private spent = 0;

  spend(operations: number): void {
    if ((this.spent += operations) <= LIMITS.work) return;
    throw new InputError(
      `Setting the problem up takes more than ${grouped(LIMITS.work)} operations, which is the limit. Use smaller matrices or shorter loops.`,
    );
  }

  /** Pays for a new matrix. */
  allocate(rows: number, cols: number): void {
    if (Math.max(rows, cols, rows * cols) > LIMITS.entries) {
      throw new InputError(
        `A ${rows}×${cols} matrix has more than ${grouped(LIMITS.entries)} entries, which is the limit.`,
      );
    }
    // An entry takes several times the memory of a term.
    this.spend(4 * rows * cols);
  }
}

/** A mistake in the text, whose message begins with its line. */
export class LineError extends InputError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(`Line ${line}: ${message}`);
  }
}

/** Runs `action`, and blames the line for any mistake that names none yet. */
export function onLine<T>(line: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const mendable = error instanceof InputError || error instanceof ExpressionError;
    if (!mendable || error instanceof LineError) throw error;
    throw new LineError(line, error.message);
  }
}
