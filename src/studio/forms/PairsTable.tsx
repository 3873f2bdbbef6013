import { Plus, X } from 'lucide-react';
import { Button, IconButton } from '../ui/Button';
import { NumberInput } from '../ui/inputs';
import type { Unit } from '../units';

export type Pair = readonly [number, number | null];

interface Props {
  readonly label: string;
  /** What a row is: "corner" or "band". */
  readonly noun: string;
  readonly columns: readonly [readonly [string, Unit], readonly [string, Unit]];
  readonly rows: readonly Pair[];
  /** Whether the second number may be left empty, for ∞. */
  readonly openEnded?: boolean;
  /** The rows that the Add button appends. Without it there is no button. */
  readonly next?: readonly Pair[];
  onChange(rows: Pair[]): void;
  onRemove(index: number): void;
}

/** The corners of an envelope or template, or frequency bands. */
export function PairsTable(props: Props) {
  const { label, noun, columns, rows, openEnded, next, onChange, onRemove } = props;
  const input = (row: Pair, k: number, column: 0 | 1) => {
    const set = (value: number | null) =>
      onChange(rows.with(k, column === 0 ? [value ?? 0, row[1]] : [row[0], value]));
    return (
      <NumberInput
        bare
        label={`${label}, ${noun} ${k + 1}, ${columns[column][0].toLowerCase()}`}
        unit={columns[column][1]}
        value={row[column] ?? undefined}
        placeholder={openEnded && column === 1 ? '∞' : undefined}
        onChange={set}
        onClear={openEnded ? () => set(null) : undefined}
      />
    );
  };
  return (
    <div className="pairs">
      {rows.length > 0 && (
        <table className="grid-table" aria-label={label}>
          <thead>
            <tr>
              {columns.map(([name, { symbol }]) => (
                <th key={name}>{symbol ? `${name} (${symbol})` : name}</th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>
            {rows.map((row, k) => (
              <tr key={k}>
                <td>{input(row, k, 0)}</td>
                <td>{input(row, k, 1)}</td>
                <td>
                  <IconButton
                    label={`Remove ${noun} ${k + 1} of ${label}`}
                    icon={X}
                    onClick={() => onRemove(k)}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {next && (
        <Button
          look="link"
          icon={Plus}
          aria-label={`Add a ${noun} to ${label}`}
          onClick={() => onChange([...rows, ...next])}
        >
          Add a {noun}
        </Button>
      )}
    </div>
  );
}
