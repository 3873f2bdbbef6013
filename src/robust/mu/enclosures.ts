// Rational functions of ν that enclose, near one frequency, what is not rational.
import { complex, exponential, modulus, over } from '../../linalg/complex';
import { templateWeight } from '../../lti/frequency/weight';
import { polynomialRoots } from '../../lti/roots';
import type { Corner } from '../../loop/fields';
import type { DeadTime } from './cell';
import type { ChartBuilder } from './chart';
import { amplified, type Signal } from './network';

/** The poles of the Padé approximant of order 4. On |x| ≤ 1.4 it is within 10⁻⁶ of exp(−jx). */
const PADE = { poles: polynomialRoots([1680, 840, 180, 20, 1]), reach: 1.4, error: 1e-6 };
/** A template's power law is followed over this share of the frequency, divided by its slope. */
const TEMPLATE_REACH = 0.2;

/**
 * exp(−sτ)·z near s₀, as exp(−s₀·centre) · exp(−jν·centre) · exp(−s·spread·δ): a constant and two
 * Padé approximants, plus a complex block that covers their errors. If `coarse`, or if the spread is
 * too wide for that, it is a disc about 0.
 */
export function delayed(
  net: ChartBuilder,
  z: Signal,
  time: DeadTime,
  line: number,
  frequency: number,
  coarse: boolean,
): Signal {
  const { centre, spread, quantity, apart } = time;
  const [s, h] = [complex(line, frequency), Math.abs(spread)];
  const reach = Math.min(
    PADE.reach / centre,
    h > 0 ? Math.max(0.3 * modulus(s), 0.02 / h) : Infinity,
  );
  const y = h * (modulus(s) + reach);
  if (coarse || y > 1.5)
    return net.through(amplified(Math.exp(Math.abs(line) * h - line * centre), z), false, quantity);
  net.limit(-reach, reach);
  const section = (input: Signal, change: (both: Signal) => Signal) => {
    const output = net.unknown();
    net.balance(amplified(-1, output), input, change([...input, ...output]));
    return output;
  };
  let w = PADE.poles.reduce(
    (input, pole) =>
      section(input, (both) => amplified(over(complex(0, centre), pole), net.nu(both))),
    z,
  );
  if (h > 0) {
    w = section(w, (both) => {
      const rate = amplified(-spread / 2, [
        ...amplified(s, both),
        ...amplified(complex(0, 1), net.nu(both)),
      ]);
      return net.through(rate, true, quantity, apart ? {} : quantity?.atom);
    });
  }
  // The series of (2 − y)/(2 + y) − exp(−y) alternates, so its size is largest on the negative axis.
  const error = PADE.error * Math.exp(y) + (2 + y) / (2 - y) - Math.exp(y);
  const turn = exponential(complex(-line * centre, -frequency * centre));
  return amplified(turn, [...w, ...net.through(amplified(error, z), false, quantity)]);
}

/** Multiplies signals by at least template^sign near ω₀, with a Padé approximant of its power law. */
export function templated(
  net: ChartBuilder,
  signals: Signal[],
  corners: readonly Corner[],
  sign: number,
  frequency: number,
): Signal[] {
  const next = corners.findIndex(([at]) => at > frequency);
  const [low, high] = [next < 0 ? corners.at(-1) : corners[next - 1], corners[next]];
  const gain = templateWeight(corners).at(frequency) ** sign;
  // Pieces overlap by a rounding error, so that no sliver is left between them.
  const [from, to] = [(low?.[0] ?? 0) * (1 - 1e-14), (high?.[0] ?? Infinity) * (1 + 1e-14)];
  if (frequency === Infinity) net.limit(0, 1 / from);
  else net.limit(from - frequency, to - frequency);
  const power = low && high ? (sign * Math.log(high[1] / low[1])) / Math.log(high[0] / low[0]) : 0;
  if (power === 0) return signals.map((signal) => amplified(gain, signal));
  const reach = TEMPLATE_REACH / Math.max(Math.abs(power), 1);
  net.limit(-reach * frequency, reach * frequency);
  const [above, below] = [(1 + power) / 2, (1 - power) / 2];
  // The ratio of (1 + x)^power to its approximant is monotone, and so largest at an end.
  const excess = [-reach, reach].map((x) => ((1 + x) ** power * (1 + below * x)) / (1 + above * x));
  return signals.map((input) => {
    const output = net.unknown();
    const change = net.nu([...amplified(above, input), ...amplified(-below, output)]);
    net.balance(amplified(-1, output), input, amplified(1 / frequency, change));
    return amplified(gain * Math.max(...excess), output);
  });
}
