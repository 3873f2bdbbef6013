// Prints the transfer function of the gallery's crystalliser: node config/run.js bench/infinite/crystalliser.ts
//
// It solves the linearised balances of Apkarian and Noll, "Structured H∞-control of infinite dimensional
// systems", equations 20 to 22, with the data of their table 1. With the age t = L/G of a crystal, the removal
// rate a(t) and Δn = n·ψ·Δc/(c − cs), the population balance is ψ′ = −sψ + a, ψ(0) = 3.
const [q, V, Lf, Lp, R, z] = [0.05, 10.5, 0.2, 1, 5, 2];
const [kg, kb, rho, M, kv, cs, c] = [0.0305, 8.36e9, 1989, 74.551, 1.112e-7, 4.038, 4.09];

/** gain · exp(−delay·s) / (s + pole)^power. */
interface Term {
  readonly gain: number;
  readonly delay: number;
  readonly pole: number;
  readonly power: number;
}

const term = (gain: number, power = 0, pole = 0, delay = 0): Term => ({ gain, delay, pole, power });
const times = (terms: readonly Term[], factor: number, delay = 0) =>
  terms.map((t) => ({ ...t, gain: t.gain * factor, delay: t.delay + delay }));
const atZero = (terms: readonly Term[]) =>
  terms.reduce((sum, t) => sum + t.gain / t.pole ** t.power, 0);

/** A term over s, in partial fractions. */
const overS = (t: Term): Term[] =>
  t.power === 0
    ? [{ ...t, pole: 0, power: 1 }]
    : times([...overS({ ...t, power: t.power - 1 }), { ...t, gain: -t.gain }], 1 / t.pole);

const growth = kg * (c - cs);
const ages = [0, Lf / growth, Lp / growth, Infinity];
const rates = [1 + R, 1, 1 + z].map((h) => (q * h) / V);

/** For each size class, its share of the crystals' volume, and the response of that to Δc. */
function classes(): { volume: number; response: Term[] }[] {
  let psi = [term(3)];
  let density = kv * kb * (c - cs) ** 4 * growth ** 3;
  return rates.map((a, k) => {
    const width = ages[k + 1] - ages[k];
    const primitive = (t: number) => [t ** 3, 3 * t * t, 6 * t, 6].map((x, i) => term(x, i + 1, a));
    const leaving =
      width < Infinity ? times(primitive(ages[k + 1]), -Math.exp(-a * width), width) : [];
    // ∫ t³ exp(−(s + a)(t − start)) dt over the class, in which ψ = a/s + transient · exp(−s(t − start)).
    const moment = times([...primitive(ages[k]), ...leaving], density);
    const transient = [...psi, term(-a, 1)];
    const response = transient.flatMap(({ gain, delay, power }) =>
      times(power === 0 ? moment : moment.flatMap(overS), gain, delay),
    );
    const volume = atZero(moment);
    psi = [term(a, 1), ...times(transient, 1, width)];
    density *= Math.exp(-a * width);
    return { volume, response: times([...response, term(a * volume, 1)], 1 / (c - cs)) };
  });
}

const all = classes();
const liquid = 1 - all.reduce((sum, { volume }) => sum + volume, 0);
const timesLag = (t: Term) => [
  { ...t, power: t.power - 1 },
  { ...t, gain: t.gain * (q / V - t.pole) },
];
const denominator = [
  term(q / V),
  ...times(all.flatMap(({ response }) => response).flatMap(timesLag), (rho - M * c) / (M * liquid)),
  ...times(all[2].response, (q * rho * z) / (V * M * liquid)),
];

const short = (x: number) => Number(x.toPrecision(6));
const signed = (x: number) => `${x < 0 ? '-' : '+'}${Math.abs(short(x))}`;

/** Terms with one dead time, as a sum in the dimensionless lags 1/(s/pole + 1). */
function written(terms: readonly Term[]): string {
  const sums = new Map<string, number>();
  for (const { gain, pole, power } of terms) {
    const lag = power === 0 ? '' : `/(${short(1 / pole)}*s+1)${power > 1 ? `^${power}` : ''}`;
    sums.set(lag, (sums.get(lag) ?? 0) + gain / pole ** power);
  }
  const kept = [...sums].filter(([, gain]) => Math.abs(gain) > 1e-14);
  return kept.map(([lag, gain]) => signed(gain) + lag).join('');
}

// The terms in 1/s cancel at s = 0. Written as (exp(−τs) − 1)/s, they still do when rounded.
const groups = [...new Set(denominator.map(({ delay }) => short(delay)))].map((delay) => {
  const own = denominator.filter((t) => short(t.delay) === delay);
  const isIntegral = ({ pole, power }: Term) => pole === 0 && power > 0;
  const lags = written(own.filter((t) => !isIntegral(t)));
  const residue = own.filter(isIntegral).reduce((sum, { gain }) => sum + gain, 0);
  const lag = `exp(-${delay}*s)`;
  return delay === 0 ? lags : `+${lag}*(${lags.replace(/^\+/, '')})${signed(residue)}*(${lag}-1)/s`;
});
console.log(`${short(q / (V * liquid))}/(s${groups.join('')})`);
