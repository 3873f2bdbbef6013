import { range, type Matrix } from '../../../linalg/matrix';
import { assign } from '../../../loop/eigenstructure/assignment';
import {
  partsOf,
  tunedNumbers,
  withEntry,
  withNumbers,
  type Mode,
} from '../../../loop/eigenstructure/modes';
import { constant } from '../../../lti/dual';
import type { StateSpace } from '../../../lti/system';
import { TextInput } from '../../ui/inputs';
import { formatNumber } from '../../units';
import { entryText, readEntry } from './entryText';
import { unlessBroken } from './usePlant';

interface Props {
  readonly modes: readonly Mode[];
  readonly plant: StateSpace;
  /** A name for each state, and for each control. */
  readonly states: readonly string[];
  readonly controls: readonly string[];
  onChange(modes: Mode[]): void;
  onRename(state: number, name: string): void;
}

/** Beyond this many states, the achieved entries would take too long to follow the tuner. */
const MAX_LIVE_STATES = 60;

/** A number in six characters. */
const brief = (value: number): string =>
  Math.abs(value) >= 0.01 && Math.abs(value) < 1e4
    ? formatNumber(value, 2)
    : value.toExponential(0).replace('+', '').replaceAll('-', '−');

function achievedVectors(plant: StateSpace, modes: readonly Mode[]): Matrix | undefined {
  const size = plant.B.rows + plant.B.cols;
  const fits = modes.every((mode) =>
    partsOf(mode).every((part) => (mode[part]?.length ?? 0) <= size),
  );
  if (!fits || plant.A.rows > MAX_LIVE_STATES) return undefined;
  const numbers = tunedNumbers(modes, plant.B.cols);
  return unlessBroken(
    () =>
      assign(
        plant,
        withNumbers(modes, plant.B.cols, (group, k) => constant(numbers[group][k].value)),
      ).vectors,
  );
}

/** The wishes for each eigenvector, in columns. A free entry shows in grey what it comes to. */
export function VectorTable({ modes, plant, states, controls, onChange, onRename }: Props) {
  const columns = modes.flatMap((mode, index) =>
    partsOf(mode).map((part) => ({ mode, index, part, pair: partsOf(mode).length > 1 })),
  );
  const vectors = achievedVectors(plant, modes);
  const achieved = (row: number, col: number) => {
    if (!vectors) return undefined;
    const at = (i: number) => vectors.data[i * vectors.cols + col];
    const largest = Math.max(...range(vectors.rows).map((i) => Math.abs(at(i))));
    return Math.abs(at(row)) <= 1e-11 * largest ? '0' : brief(at(row));
  };

  return (
    <div className="scroll-x">
      <table className="mode-table vectors" aria-label="Eigenvectors">
        <thead>
          <tr>
            <th scope="col">Mode</th>
            {columns.map(({ index, part, pair }) => (
              <th key={`${index} ${part}`} scope="col">
                {index + 1}
                {pair && (part === 'real' ? ' Re' : ' Im')}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...states, ...controls].map((name, row) => (
            <tr key={row} className={row === states.length ? 'first-control' : undefined}>
              <th scope="row">
                {row < states.length ? (
                  <TextInput
                    label={`Name of state ${row + 1}`}
                    value={name}
                    onCommit={(text) => onRename(row, text)}
                  />
                ) : (
                  name
                )}
              </th>
              {columns.map(({ mode, index, part, pair }, col) => {
                const entry = mode[part]?.[row] ?? null;
                const value = achieved(row, col);
                return (
                  <td
                    key={col}
                    className={entry === null ? undefined : 'wished'}
                    title={value && `Now ${value}`}
                  >
                    <TextInput
                      label={`${name} in mode ${index + 1}${pair ? `, ${part} part` : ''}`}
                      value={entryText(entry)}
                      placeholder={value ?? 'free'}
                      onCommit={(text) =>
                        onChange(
                          modes.with(index, withEntry(mode, part, row, readEntry(text, entry))),
                        )
                      }
                    />
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
