import { Trash2 } from 'lucide-react';
import {
  partsOf,
  withBox,
  withPole,
  type Interval,
  type Mode,
} from '../../../loop/eigenstructure/modes';
import { IconButton } from '../../ui/Button';
import { NumberInput } from '../../ui/inputs';

interface Props {
  readonly modes: readonly Mode[];
  /** `byHand` says that a tuned number was overwritten. */
  onChange(modes: Mode[], byHand?: boolean): void;
}

const AXES = [
  { key: 're', symbol: 'Re', words: 'real part' },
  { key: 'im', symbol: '± Im', words: 'imaginary part' },
] as const;

/** The mode with one coordinate allowed this range. With no room on either axis, it has no box. */
function withRange(mode: Mode, key: 're' | 'im', range: Interval): Mode {
  const [re, im] = mode.pole;
  const { box, ...fixed } = withBox(mode, {
    re: [re, re],
    im: [im, im],
    ...mode.box,
    [key]: range,
  });
  return box && (box.re[0] < box.re[1] || box.im[0] < box.im[1]) ? { ...fixed, box } : fixed;
}

/** Each pole's real and imaginary part, with the limits of its box. */
export function PoleTable({ modes, onChange }: Props) {
  function row(mode: Mode, index: number, axis: number) {
    const { key, symbol, words } = AXES[axis];
    const name = `Mode ${index + 1} ${words}`;
    const value = mode.pole[axis];
    const range = mode.box?.[key] ?? [value, value];
    const boxed = range[0] < range[1];
    const limit = (next: Interval) => onChange(modes.with(index, withRange(mode, key, next)));
    const move = (to: number) => {
      const free = boxed ? mode : withRange(mode, key, [to, to]);
      const pole = withPole(free, axis === 0 ? [to, mode.pole[1]] : [mode.pole[0], to]);
      onChange(modes.with(index, pole), boxed);
    };
    const span = partsOf(mode).length;
    return (
      <tr key={key}>
        {axis === 0 && (
          <th rowSpan={span} scope="rowgroup">
            {index + 1}
          </th>
        )}
        <th scope="row">{symbol}</th>
        <td>
          <NumberInput bare label={name} value={value} onChange={move} />
        </td>
        {['from', 'to'].map((end, k) => (
          <td key={end}>
            <NumberInput
              bare
              label={`${name} ${end}`}
              placeholder="fixed"
              value={boxed ? range[k] : undefined}
              onChange={(to) => limit([to, range[1 - k]])}
              onClear={() => limit([value, value])}
            />
          </td>
        ))}
        {axis === 0 && (
          <td rowSpan={span} className="remove">
            <IconButton
              label={`Remove mode ${index + 1}`}
              icon={Trash2}
              onClick={() => onChange(modes.toSpliced(index, 1))}
            />
          </td>
        )}
      </tr>
    );
  }

  return (
    <table className="mode-table poles" aria-label="Poles">
      <thead>
        <tr>
          <th colSpan={2} scope="col">
            Mode
          </th>
          <th scope="col">Pole</th>
          <th scope="col">Box from</th>
          <th scope="col">to</th>
        </tr>
      </thead>
      {modes.map((mode, index) => (
        <tbody key={index}>{partsOf(mode).map((_, axis) => row(mode, index, axis))}</tbody>
      ))}
    </table>
  );
}
