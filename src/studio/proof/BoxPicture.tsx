import { useRef, useState } from 'react';
import type { Design } from '../../design/design';
import type { Point } from '../../design/uncertainty';
import type { Partition } from '../../robust/bounds/certificate';
import { radius, type Box, type Interval } from '../../robust/lft/interval';
import { overlap, scaledBox } from '../../robust/lft/scaledBox';
import { boxOf } from '../../robust/search/box';
import { useSize } from '../plots/chart/useSettled';
import { Select } from '../ui/choices';
import { formatNumber } from '../units';

const MARGIN = { left: 46, right: 8, top: 6, bottom: 20 };
const KINDS = [
  ['small gain', 'small-gain'],
  ['D-G scalings', 'scalings'],
  ['LMI', 'lmi'],
  ['open', 'open'],
] as const;

interface Props {
  readonly design: Design;
  readonly partition: Partition;
  /** The factor by which the search stretches the design's box. */
  readonly stretch: number;
  readonly witness: Point;
}

interface Drawn {
  readonly whole: Box;
  /** The parameters across and up. With only one there is no second. */
  readonly axes: readonly number[];
  readonly through: readonly number[];
  readonly partition: Partition;
  readonly label: string;
}

function Drawing({
  whole,
  axes,
  through,
  partition,
  label,
  width,
  height,
}: Drawn & { width: number; height: number }) {
  const [w, h] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const share = (k: number, value: number) => (value - whole[k][0]) / (2 * radius(whole[k]));
  const px = (value: number) => MARGIN.left + w * share(axes[0], value);
  const py = (value: number) => MARGIN.top + h * (1 - share(axes[1], value));
  const upright = (box: Box): Interval =>
    axes.length > 1 ? [py(box[axes[1]][0]), py(box[axes[1]][1])] : [MARGIN.top + h, MARGIN.top];
  const outline = (given: Box) => {
    const box = overlap(given, whole);
    const met = box?.every(
      ([low, high], k) => axes.includes(k) || (low <= through[k] && through[k] <= high),
    );
    if (!box || !met) return '';
    const [[left, right], [bottom, top]] = [box[axes[0]].map(px), upright(box)];
    return `M${left} ${top}H${right}V${bottom}H${left}z`;
  };
  const boxes = (kind: string) =>
    kind === 'open'
      ? partition.open
      : partition.pruned.flatMap(({ box, test }) => (test === kind ? [box] : []));
  return (
    <svg {...{ width, height }} role="img" aria-label={label}>
      {KINDS.map(([kind, className]) => (
        <path key={kind} className={className} d={boxes(kind).map(outline).join('')} />
      ))}
      <path className="frame" d={outline(whole)} />
      {whole[axes[0]].map((value, k) => (
        <text key={k} x={px(value)} y={height - 5} textAnchor={k === 0 ? 'start' : 'end'}>
          {formatNumber(value)}
        </text>
      ))}
      {axes.length > 1 &&
        whole[axes[1]].map((value, k) => (
          <text key={k} x={MARGIN.left - 5} y={py(value) + 9 * k} textAnchor="end">
            {formatNumber(value)}
          </text>
        ))}
      <circle
        cx={px(through[axes[0]])}
        cy={axes.length > 1 ? py(through[axes[1]]) : MARGIN.top + h / 2}
        r={5}
      />
    </svg>
  );
}

/** The boxes of one search, in the plane of two parameters that passes through the witness. */
export function BoxPicture({ design, partition, stretch, witness }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const [choice, setChoice] = useState<readonly string[]>([]);
  const parameters = boxOf(design);
  const whole = scaledBox(parameters, stretch);
  const names = parameters.filter((_, k) => radius(whole[k]) > 0).map(({ name }) => name);
  const shown = [...new Set([...choice.filter((name) => names.includes(name)), ...names])].slice(
    0,
    2,
  );
  const axes = shown.map((name) => parameters.findIndex((parameter) => parameter.name === name));
  const through = parameters.map(({ name, value }, k) =>
    Math.min(Math.max(witness[name] ?? value, whole[k][0]), whole[k][1]),
  );
  const choose = (axis: number) => (name: string) =>
    setChoice(shown.includes(name) ? shown.toReversed() : shown.with(axis, name));
  const label = `${partition.pruned.length} boxes pruned and ${partition.open.length} open`;
  return (
    <div className="proof-boxes">
      <div className="axes hint">
        <h3>Boxes</h3>
        {names.length > 2 ? (
          <>
            <Select label="Parameter up" value={shown[1]} options={names} onChange={choose(1)} />
            against
            <Select
              label="Parameter across"
              value={shown[0]}
              options={names}
              onChange={choose(0)}
            />
          </>
        ) : (
          shown.toReversed().join(' against ') ||
          'No parameter varies, so there is nothing to split.'
        )}
      </div>
      <div className="picture" ref={element}>
        {size && axes.length > 0 && (
          <Drawing {...{ whole, axes, through, partition, label }} {...size} />
        )}
      </div>
      <ul className="map-key hint" aria-label="The test that pruned a box">
        {KINDS.map(([kind, className]) => (
          <li key={kind}>
            <i className={className} /> {kind}
          </li>
        ))}
      </ul>
    </div>
  );
}
