import type { Line } from './scene';

const GLYPHS = { cross: '×', ring: '○', dot: '•' };

/** The names of a plot's curves, where it has several. */
export function Legend({ lines }: { lines: readonly Line[] }) {
  const named = lines.filter(({ name, pane }) => name && pane === 0).toReversed();
  const entries = named.filter(
    (line, k) => named.findIndex(({ name }) => name === line.name) === k,
  );
  if (entries.length < 2) return null;
  return (
    <ul className="legend" aria-label="Legend">
      {entries.slice(0, 12).map(({ name, colour, symbol, dash }) => (
        <li key={name}>
          <i
            style={{ color: `var(--${colour})` }}
            className={symbol ? undefined : dash ? 'stroke dashed' : 'stroke'}
            aria-hidden
          >
            {symbol && GLYPHS[symbol]}
          </i>
          {name}
        </li>
      ))}
    </ul>
  );
}
