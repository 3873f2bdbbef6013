import { Copy } from 'lucide-react';
import type { Shown } from '../../io/workbench/language/check';
import { range, toRows, type Matrix } from '../../linalg/matrix';
import { notify } from '../state/notices';
import { IconButton } from '../ui/Button';
import { formatNumber } from '../units';

/** Of a larger matrix, only this corner is shown. */
const MOST = { rows: 20, cols: 12, entries: 120 };

/** Entries that are this much smaller than the largest are drawn faintly. */
const FAINT = 1e-6;

async function copy({ label, value }: Shown): Promise<void> {
  const text = `[${toRows(value)
    .map((row) => row.join(' '))
    .join(';\n ')}]`;
  try {
    await navigator.clipboard.writeText(text);
    notify({ topic: 'copy', tone: 'info', message: `Copied ${label}, with all its digits.` });
  } catch {
    notify({
      topic: 'copy',
      tone: 'warning',
      message: 'The browser would not copy. Copy from here.',
      copy: text,
    });
  }
}

function Entries({ label, value: { rows, cols, data } }: { label: string; value: Matrix }) {
  const largest = data.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const look = (entry: number) => (Math.abs(entry) < FAINT * largest ? 'faint' : undefined);
  const text = (entry: number) => formatNumber(entry, data.length === 1 ? 7 : look(entry) ? 1 : 5);
  if (rows === 1 || cols === 1) {
    return (
      <ol className="vector" aria-label={label}>
        {[...data.subarray(0, MOST.entries)].map((entry, k) => (
          <li key={k} className={look(entry)} title={`(${k + 1}) = ${entry}`}>
            {text(entry)}
          </li>
        ))}
        {data.length > MOST.entries && <li>…</li>}
      </ol>
    );
  }
  return (
    <div className="scroll-x" tabIndex={0} role="group" aria-label={`Entries of ${label}`}>
      <table className="entries" aria-label={label}>
        <tbody>
          {range(Math.min(rows, MOST.rows)).map((i) => (
            <tr key={i}>
              {range(Math.min(cols, MOST.cols), i * cols).map((k) => (
                <td key={k} className={look(data[k])} title={String(data[k])}>
                  {text(data[k])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {(rows > MOST.rows || cols > MOST.cols) && (
        <p className="hint">This is a corner. Copy gives all of it.</p>
      )}
    </div>
  );
}

export function Values({ shown }: { shown: readonly Shown[] }) {
  return (
    <ul className="values" aria-label="Values">
      {shown.map(({ label, value }, k) => (
        <li key={k} className={value.rows > 1 && value.cols > 4 ? 'wide' : undefined}>
          <div className="name">
            <code>{label}</code>
            {value.data.length > 1 && (
              <small>
                {value.rows}×{value.cols}
              </small>
            )}
          </div>
          <Entries label={label} value={value} />
          <IconButton
            label={`Copy ${label}`}
            icon={Copy}
            onClick={() => void copy({ label, value })}
          />
        </li>
      ))}
    </ul>
  );
}
