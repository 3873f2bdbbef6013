/** The time units on offer, with their lengths in seconds. */
export const TIME_UNITS = new Map([
  ['µs', 1e-6],
  ['ms', 1e-3],
  ['s', 1],
  ['min', 60],
  ['h', 3600],
  ['d', 86_400],
]);
