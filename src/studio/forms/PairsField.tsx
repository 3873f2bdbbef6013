import { unlessEmpty } from '../../design/edits';
import type { FieldKind } from '../../loop/fields';
import { useUnits } from '../units';
import { PairsTable, type Pair } from './PairsTable';

interface Props {
  readonly kind: Extract<FieldKind, 'band' | 'bands' | 'envelope' | 'template'>;
  readonly label: string;
  readonly value: unknown;
  /** The horizon, within which a new corner of an envelope should fall. */
  readonly horizon?: number;
  onChange(value: unknown): void;
}

/** A field that is a list of pairs, with a fitting next row and in order. */
export function PairsField({ kind, label, value, horizon = 1, onChange }: Props) {
  const { time, plain, frequency, gain } = useUnits();
  const rows = (kind === 'band' && value ? [value] : (value ?? [])) as Pair[];
  const [x, y] = rows.at(-1) ?? [];

  if (kind === 'band' || kind === 'bands') {
    const set = (bands: Pair[]) => onChange(kind === 'band' ? bands[0] : unlessEmpty(bands));
    const next: Pair = x === undefined ? [0, null] : [2 * (y ?? x), null];
    return (
      <PairsTable
        openEnded
        label={label}
        noun="band"
        columns={[
          ['From', frequency],
          ['To', frequency],
        ]}
        rows={rows}
        next={kind === 'band' && rows.length > 0 ? undefined : [next]}
        onChange={set}
        onRemove={(k) => set(rows.toSpliced(k, 1))}
      />
    );
  }

  const envelope = kind === 'envelope';
  const set = (corners: Pair[]) => onChange(unlessEmpty(corners.toSorted(([a], [b]) => a - b)));
  const first: Pair[] = envelope
    ? [[0, label.startsWith('Lower') ? -1 : 2]]
    : [
        [0.1, 2],
        [10, 2],
      ];
  const later = (last: number) => (envelope ? Math.max((last + horizon) / 2, last) : 10 * last);
  return (
    <PairsTable
      label={label}
      noun="corner"
      columns={
        envelope
          ? [
              ['Time', time],
              ['Level', plain],
            ]
          : [
              ['Frequency', frequency],
              ['Gain', gain],
            ]
      }
      rows={rows}
      next={x === undefined ? first : [[later(x), y ?? 1]]}
      onChange={set}
      onRemove={(k) => set(!envelope && rows.length === 2 ? [] : rows.toSpliced(k, 1))}
    />
  );
}
