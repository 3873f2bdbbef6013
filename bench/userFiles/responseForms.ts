// One frequency response, saved in the ways that instruments and people save it.
import { strToU8 } from 'fflate';
import type { FrequencyData } from '../../src/lti/fit/data';
import { entryOf, sizeOf, unwrappedPhase } from '../../src/lti/fit/data';
import { workbook } from './savedForms';

type Cells = (string | number)[][];

/** The files by the name of their form. Those without a header need a response that is causal. */
export function responseForms(data: FrequencyData): Record<string, () => Uint8Array> {
  const unwrapped = unwrappedPhase(entryOf(data, 0));
  const points = data.values.map(({ re: [re], im: [im] }, k) => {
    const [w, abs, rad] = [data.frequencies[k], Math.hypot(re, im), Math.atan2(im, re)];
    const [hz, dB, deg] = [w / (2 * Math.PI), 20 * Math.log10(abs), (rad * 180) / Math.PI];
    return { w, hz, re, im, abs, rad, dB, deg, turned: unwrapped[k] };
  });
  type Point = (typeof points)[number];
  const text = (cells: Cells, separator = ',') =>
    cells.map((row) => `${row.join(separator)}\r\n`).join('');
  const file =
    (header: string, row: (point: Point) => Cells[number], separator = ',') =>
    () =>
      strToU8(text([header.split('|'), ...points.map(row)], separator));
  const header = ['Frequency (Hz)', 'Gain (dB)', 'Phase (°)'];
  const rows = points.map(({ hz, dB, deg }) => [hz, dB, deg]);
  const commas = rows.map((row) => row.map((x) => String(x).replace('.', ',')));
  const e = (x: number) => x.toExponential(14);
  const plus = (x: number) => (x < 0 ? '' : '+') + e(x);
  const preamble = [['Instrument', 'FRA 5'], ['Start (Hz)', 10], ['Points', rows.length, 1], []];
  return {
    csv: () => strToU8(text([header, ...rows])),
    preamble: () => strToU8(text([...preamble, header, ...rows, ['End of sweep']])),
    descending: () => strToU8(text([header, ...rows.toReversed()])),
    shuffled: () => strToU8(text([header, ...rows.toSorted((a, b) => (a[2] % 1) - (b[2] % 1))])),
    repeated: () => strToU8(text([header, ...rows.flatMap((row) => [row, row])])),
    'overlapping segments': () => strToU8(text([header, ...rows.slice(0, 30), ...rows.slice(25)])),
    'zero frequency': () => strToU8(text([header, [0, 0, 0], ...rows])),
    'row of units': () =>
      strToU8(text([['f', 'Magnitude', 'Phase'], ['Hz', 'dB', 'deg'], ...rows], '\t')),
    'German, Windows-1252': () =>
      Buffer.from(text([['Frequenz [Hz]', 'Betrag [dB]', 'Phase [°]'], ...commas], ';'), 'latin1'),
    'UTF-16': () => Buffer.from(`\ufeff${text([header, ...rows], '\t')}`, 'utf16le'),
    xlsx: () => workbook({ Notes: [['Rig', 2]], Sweep: [['Plant'], [], header, ...rows] }),
    'magnitude and radians': file('omega|abs|phase_rad', (p) => [p.w, p.abs, p.rad]),
    unwrapped: file('w (rad/s)|Mag (abs)|Phase (deg)', (p) => [
      p.w,
      p.abs,
      (p.turned * 180) / Math.PI,
    ]),
    '0 to 360': file('freq_hz|mag_db|phase_deg', (p) => [p.hz, p.dB, (p.deg + 360) % 360]),
    'phase lag': file('Hz|dB|Phase lag (deg)', (p) => [p.hz, p.dB, -p.deg]),
    'phase first': file('Phase (deg)|Gain (dB)|f (kHz)', (p) => [p.deg, p.dB, p.hz / 1000]),
    'with a drive level': file(
      'Frequency(Hz)|Amplitude (Vpp)|Gain (dB)|Phase (Deg)|Coherence',
      (p) => [p.hz, 0.2, p.dB, p.deg, 1],
    ),
    'real and imaginary': file('Freq [Hz]|Re|Im', (p) => [p.hz, p.re, p.im], ' '),
    'complex cells': file('w|H', (p) => [p.w, `${e(p.re)}${plus(p.im)}i`]),
    NumPy: file('# f H', (p) => [`(${e(p.hz)}+0.0e+00j)`, `(${e(p.re)}${plus(p.im)}j)`], ' '),
    LTspice: file('Freq.|V(out)', (p) => [e(p.hz), `(${e(p.dB)}dB,${e(p.deg)}°)`], '\t'),
    'LTspice, Cartesian': file('Freq.|V(out)', (p) => [e(p.hz), `${e(p.re)},${e(p.im)}`], '\t'),
    'units in cells': file('Frequency|Gain|Phase', (p) => [
      p.hz < 1 ? `${1000 * p.hz} mHz` : `${p.hz / 1000} kHz`,
      `${p.dB} dB`,
      `${p.deg}°`,
    ]),
    'no units, dB and degrees': file('f|gain|phase', (p) => [p.hz, p.dB, p.deg]),
    'no units, magnitude and radians': file('f|gain|phase', (p) => [p.hz, p.abs, p.rad]),
    'no header, dB and degrees': file('', (p) => [p.hz, p.dB, p.deg]),
    'no header, magnitude and degrees': file('', (p) => [p.hz, p.abs, p.deg]),
    'no header, magnitude and radians': file('', (p) => [p.hz, p.abs, p.turned]),
    'no header, real and imaginary': file('', (p) => [p.hz, p.re, p.im]),
  };
}

/** The largest relative difference of frequency or value. Infinite if the sizes differ. */
export function distanceBetween(a: FrequencyData, b: FrequencyData): number {
  if (a.values.length !== b.values.length) return Infinity;
  return a.values.reduce(
    (most, value, k) =>
      Math.max(
        most,
        Math.abs(b.frequencies[k] / a.frequencies[k] - 1),
        sizeOf([value, b.values[k]], [1, -1]) / sizeOf([value]),
      ),
    0,
  );
}
