import { InputError } from '../../lti/inputError';

/** The most memory that one start may plan on, in bytes. Several run at once. */
const MAX_BYTES = 500e6;
/** One term of a polynomial, while a problem is built. */
const TERM_BYTES = 100;

/**
 * Refuses a problem with Lyapunov matrices of these orders if its terms and three copies of its Hessian would
 * not fit in memory. `terms` counts, for an order, the terms in which one entry of such a matrix appears.
 */
export function requireRoom(orders: readonly number[], terms: (order: number) => number): void {
  const entries = (n: number) => (n * (n + 1)) / 2;
  const variables = orders.reduce((total, n) => total + entries(n), 0);
  const allTerms = orders.reduce((total, n) => total + entries(n) * terms(n), 0);
  const bytes = 24 * variables ** 2 + TERM_BYTES * allTerms;
  if (bytes <= MAX_BYTES) return;
  throw new InputError(
    `The problem is too large: with ${Math.max(...orders)} states, its Lyapunov matrices have ${variables} entries and need about ${(bytes / 1e9).toFixed(1)} GB of memory, where the limit is ${MAX_BYTES / 1e9} GB. Reduce the plant, or use the solver descent.`,
  );
}
