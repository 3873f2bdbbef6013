/** A point between a and b at which f changes sign, to full precision (the Illinois method). */
export function bracketedRoot(f: (x: number) => number, a: number, b: number): number {
  let [fa, fb] = [f(a), f(b)];
  if (fa === 0) return a;
  for (let i = 0; i < 200 && fb !== 0 && Math.abs(b - a) > 4e-16 * Math.abs(b); i++) {
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = i % 4 < 3 && (secant - a) * (secant - b) < 0 ? secant : (a + b) / 2;
    const fx = f(x);
    if (fx > 0 === fb > 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}
