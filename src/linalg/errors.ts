/** A computation that has no answer for this data: singular, not finite, or not convergent. */
export class NumericalError extends Error {
  override name = 'NumericalError';
}
