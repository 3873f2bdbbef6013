import { useMemo } from 'react';
import { range } from '../../../linalg/matrix';
import { entryOf, sizeOf, thinned, unwrappedPhase } from '../../../lti/fit/data';
import type { FrequencyData } from '../../../lti/fit/data';
import { Legend } from '../../plots/chart/Legend';
import { LineChart } from '../../plots/chart/LineChart';
import { padded, spanOf } from '../../plots/chart/scale';
import type { Axis, Line, Pane, Range } from '../../plots/chart/scene';
import { degrees } from '../../plots/kinds/style';
import { Select } from '../../ui/choices';
import { Row } from '../../ui/layout';
import type { Unit, Units } from '../../units';

export interface Trace extends Pick<Line, 'name' | 'colour' | 'symbol' | 'width'> {
  readonly data: FrequencyData;
  readonly flip?: boolean;
}

const DRAWN = 1500;

/** The gain and the phase of one entry. The phase starts within a half turn of `near`. */
function linesOf({ data, flip, ...style }: Trace, entry: number, near: number): Line[] {
  const shown = thinned(entryOf(data, entry), DRAWN);
  const phases = unwrappedPhase(shown).map((phase) => degrees(phase) + (flip ? 180 : 0));
  const turns = Math.round((near - phases[0]) / 360);
  return [
    { ...style, pane: 0, x: shown.frequencies, y: shown.values.map((value) => sizeOf([value])) },
    { ...style, pane: 1, x: shown.frequencies, y: phases.map((phase) => phase + 360 * turns) },
  ];
}

function logRange(lists: readonly ArrayLike<number>[], share: number): Range {
  const logs = lists.map((list) => Array.from(list, Math.log10));
  const [low, high] = padded(spanOf(logs, [-1, 1]), share);
  return [10 ** low, 10 ** high];
}

interface Props {
  readonly label: string;
  readonly traces: readonly Trace[];
  readonly entry: number;
  readonly units: Units;
  readonly frequency?: Unit;
  /** A fit's relative error at the first trace's frequencies, for a third pane. */
  readonly error?: readonly number[];
}

/** One entry of some responses. Memoise `traces`. */
export function BodeChart({ label, traces, entry, units, error, ...rest }: Props) {
  const { frequency = units.frequency } = rest;
  const { panes, lines } = useMemo(() => {
    const start = linesOf(traces[0], entry, -90)[1].y[0];
    const all = traces.flatMap((trace) => linesOf(trace, entry, start));
    const { frequencies } = traces[0].data;
    if (error) {
      const y = error.map((share) => Math.max(100 * share, 1e-6));
      all.push({ pane: 2, x: frequencies, y, colour: 'violation', name: 'error', width: 1 });
    }
    const inPane = (k: number) => all.filter(({ pane }) => pane === k).map(({ y }) => y);
    const span = logRange(
      all.map(({ x }) => x),
      0.01,
    );
    const x = { name: 'frequency', title: 'Frequency', unit: frequency, log: true, range: span };
    const pane = (weight: number, y: Omit<Axis, 'name'>): Pane => ({
      x,
      y: { ...y, name: y.title },
      weight,
      slots: [],
    });
    const logarithmic = (k: number) => ({ log: true, range: logRange(inPane(k), 0.08) });
    const percent = { ...units.plain, symbol: '%' };
    return {
      lines: all,
      panes: [
        pane(3, { title: 'Gain', unit: units.gain, ...logarithmic(0) }),
        pane(2, { title: 'Phase', unit: units.degrees, range: padded(spanOf(inPane(1), [0, 1])) }),
        ...(error ? [pane(1.5, { title: 'Error', unit: percent, ...logarithmic(2) })] : []),
      ],
    };
  }, [traces, entry, units, frequency, error]);
  return (
    <>
      <Legend lines={lines.toReversed()} />
      <LineChart label={label} panes={panes} lines={lines} />
    </>
  );
}

interface EntryProps {
  readonly data: FrequencyData;
  readonly entry: number;
  onChange(entry: number): void;
}

/** Which entry of a matrix is drawn. */
export function EntryChoice({ data, entry, onChange }: EntryProps) {
  const { rows, cols } = data.values[0];
  if (rows * cols === 1) return null;
  const name = (k: number) => `Input ${(k % cols) + 1} → output ${Math.floor(k / cols) + 1}`;
  return (
    <Row label="Show">
      <Select
        label="Entry shown"
        value={String(entry)}
        options={range(rows * cols).map((k) => [String(k), name(k)] as const)}
        onChange={(text) => onChange(Number(text))}
      />
    </Row>
  );
}
