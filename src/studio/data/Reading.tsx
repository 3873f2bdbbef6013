import { grouped } from '../../io/dataLimits';
import { describeSkipped, type Skipped, type Table } from '../../io/logs/table';
import { formatNumber } from '../units';

interface Remarks {
  readonly skipped: readonly Skipped[];
  readonly notes: readonly string[];
}

/** What was left out of a table, and how what was ambiguous has been read. */
export function Reading({ rows, remarks }: { rows: number; remarks?: Remarks }) {
  const { skipped = [], notes = [] } = remarks ?? {};
  return (
    <ul className="import-reading" aria-label="What was read">
      <li>
        <strong>{grouped(rows)} rows</strong>
        {remarks && skipped.length === 0 && ', nothing skipped'}
      </li>
      {skipped.map((entry, k) => (
        <li key={k}>Skipped. {describeSkipped(entry)}</li>
      ))}
      {notes.map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
}

/** A number of many digits would lose its exponent to the ellipsis. */
const shortened = (cell = '') =>
  cell.length > 14 && Number.isFinite(+cell) ? formatNumber(+cell, 6) : cell;

interface Props extends Pick<Table, 'head'> {
  readonly labels: readonly string[];
  /** The columns that have a role. */
  readonly used: readonly (number | undefined)[];
}

/** The top of the file, as it was split into columns. */
export function FirstRows({ labels, head, used }: Props) {
  const mark = (k: number) => (used.includes(k) ? '' : undefined);
  return (
    <div className="import-rows" role="region" aria-label="First rows" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {labels.map((label, k) => (
              <th key={k} data-used={mark(k)}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {head.map((row, line) => (
            <tr key={line}>
              {labels.map((_, k) => (
                <td key={k} data-used={mark(k)} title={row[k]}>
                  {shortened(row[k])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
