import { createRandom } from '../../../src/linalg/random';

export const bump = (time) => (time >= 10 ? 45 : 40);

/**
 * A log of (b₁s + b₀) e^(−delay·s) / (a₂s² + a₁s + a₀), integrated by the midpoint rule in small
 * steps and so apart from the code under test. `noise` is a share of the output's span, and `colour`
 * the correlation of neighbouring samples. `input` may feed the measurement back.
 */
export function synthetic({ b, a, delay = 0, input = bump, count = 1000, dt = 0.15, ...rest }) {
  const { noise = 0.02, colour = 0, seed = 1, start = 0, sensor = 0 } = rest;
  const [[b1, b0], [a2, a1, a0]] = [b, a];
  const random = createRandom(seed);
  const t = Float64Array.from({ length: count }, (_, k) => Number((k * dt).toFixed(6)));
  const [u, y] = [t.slice(), t.slice()];
  const slope = ([x, v], drive) =>
    a2 ? [v, (drive - a1 * v - a0 * x) / a2] : [(drive - a0 * x) / a1, 0];
  const h = dt / 30;
  for (let k = 0, state = [start, 0]; k < count; k++) {
    y[k] = 20 + b0 * state[0] + b1 * state[1] + sensor * random.normal();
    u[k] = input(t[k], y[k]);
    for (let j = 0; j < 30; j++) {
      const drive = u[Math.max(0, Math.floor(k + (j + 0.5) / 30 - delay / dt))] - u[0];
      const half = slope(state, drive).map((rate, i) => state[i] + (rate * h) / 2);
      state = slope(half, drive).map((rate, i) => state[i] + rate * h);
    }
  }
  const size = noise * (y.reduce((p, q) => Math.max(p, q)) - y.reduce((p, q) => Math.min(p, q)));
  let error = random.normal();
  const next = () => (error = colour * error + Math.sqrt(1 - colour ** 2) * random.normal());
  return { t, u, y: y.map((value) => Number((value + size * next()).toPrecision(7))) };
}

export const LAG = { b: [0, 2], a: [0, 20, 1], delay: 8 };

export const csvOf = ({ t, u, y }) =>
  `time,u,y\n${Array.from(t, (time, k) => `${time},${u[k]},${y[k]}\n`).join('')}`;
