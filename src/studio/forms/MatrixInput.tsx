import { use, useState, type ClipboardEvent, type ReactNode } from 'react';
import { formatMatrix, readEntry, readMatrix } from '../../io/matrixText';
import type { MatrixValue, Scalar } from '../../loop/fields';
import { compact } from '../../loop/shapes';
import { orNotify } from '../state/actions';
import { Button } from '../ui/Button';
import { numberText, TextInput } from '../ui/inputs';
import { parameterNames, useNames } from './names';
import { FixedField, makeUncertainAt, UncertainButton } from './uncertain';

/** A larger matrix is edited as text alone. */
export const MAX_CELLS = 256;

export const scalarText = (value: Scalar | undefined): string =>
  typeof value === 'number' ? (Number.isNaN(value) ? '' : numberText(value)) : (value ?? '');

export const withEntry = <T,>(rows: readonly (readonly T[])[], i: number, j: number, entry: T) =>
  rows.map((row, k) => (k === i ? row.with(j, entry) : [...row]));

interface GridProps<T> {
  readonly label: string;
  readonly rows: readonly (readonly T[])[];
  cell(entry: T, label: string, i: number, j: number): ReactNode;
  onPaste?(event: ClipboardEvent): void;
}

export function Grid<T>({ label, rows, cell, onPaste }: GridProps<T>) {
  return (
    <div className="scroll-x" onPaste={onPaste}>
      <table className="grid-table" aria-label={label}>
        <tbody>
          {rows.map((row, i) => (
            <tr key={i}>
              {row.map((entry, j) => (
                <td key={j}>{cell(entry, `${label} (${i + 1}, ${j + 1})`, i, j)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface Props {
  readonly label: string;
  readonly value: MatrixValue | undefined;
  /** The rows and columns that the block expects. */
  readonly size?: readonly [number, number];
  readonly transfer?: boolean;
  onChange(value: MatrixValue): void;
  onClear?(): void;
}

/** A matrix as a grid of cells, or as text. A whole matrix pasted into any cell replaces it. */
export function MatrixInput({ label, value, size, transfer, onChange, onClear }: Props) {
  const options = { parameters: useNames(parameterNames), size, transfer };
  const owner = use(FixedField);
  const [typing, setTyping] = useState(false);
  const rows = Array.isArray(value) && value.flat().length <= MAX_CELLS ? value : undefined;
  const take = (text: string) =>
    onClear && text.trim() === '' ? onClear() : onChange(compact(readMatrix(text, options)));

  function onPaste(event: ClipboardEvent) {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\n\t;]|^\[|array\(/.test(text.trim())) return;
    event.preventDefault();
    void orNotify(() => take(text));
  }

  return (
    <div className={transfer ? 'matrix transfer' : 'matrix'}>
      {rows && !typing ? (
        <Grid
          label={label}
          rows={rows}
          onPaste={onPaste}
          cell={(entry, name, i, j) => (
            <>
              <TextInput
                label={name}
                className={transfer ? 'code' : 'number'}
                value={scalarText(entry)}
                onCommit={(text) => onChange(withEntry(rows, i, j, readEntry(text, options)))}
              />
              {owner && typeof entry === 'number' && (
                <UncertainButton
                  label={name}
                  onClick={() => makeUncertainAt({ ...owner, entry: [i, j], position: 0 })}
                />
              )}
            </>
          )}
        />
      ) : (
        <TextInput
          multiline
          className="code"
          label={label}
          value={value === undefined ? '' : formatMatrix(value)}
          placeholder="[1 2; 3 4], or paste from NumPy or a sheet"
          onCommit={take}
        />
      )}
      {rows && (
        <Button
          look="link"
          aria-label={`Edit ${label} as ${typing ? 'a grid' : 'text'}`}
          onClick={() => setTyping(!typing)}
        >
          {rows.length}×{rows[0]?.length ?? 0} · {typing ? 'grid' : 'text'}
        </Button>
      )}
    </div>
  );
}
