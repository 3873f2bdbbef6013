import { memo, useRef, type PointerEvent } from 'react';
import type { Design } from '../../design/design';
import type { Point } from '../../design/uncertainty';
import type { Cell, StabilityMap } from '../../views/uncertain/stabilityMap';
import { useSize } from '../plots/chart/useSettled';
import { scenariosOf, useRun } from '../state/runStore';
import { formatNumber } from '../units';
import { moveProbe, useProbe } from './probe';

const MARGIN = { left: 52, right: 8, top: 4, bottom: 22 };
const SHADES = 8;

/** One path for each kind and shade. A stable cell is the darker, the worse it ranks among its kind. */
const Cells = memo(function Cells({ cells }: { cells: readonly Cell[] }) {
  const stable = cells.filter(({ kind }) => kind === 'stable').sort((a, b) => a.level - b.level);
  const area = stable.reduce((sum, { size }) => sum + size ** 2, 0);
  const shades = new Map<string, number>();
  let below = 0;
  for (const { level, size } of stable) {
    // Levels that agree to five digits share a shade, so that rounding draws no pattern.
    if (!shades.has(level.toPrecision(5)))
      shades.set(level.toPrecision(5), Math.floor((SHADES * below) / area));
    below += size ** 2;
  }
  const paths = new Map<string, string>();
  for (const { x, y, size, kind, level } of cells) {
    const key = `${kind} ${kind === 'stable' ? shades.get(level.toPrecision(5)) : ''}`;
    paths.set(key, `${paths.get(key) ?? ''}M${x} ${y}h${size}v${size}h${-size}z`);
  }
  return [...paths].map(([key, d]) => {
    const [kind, shade] = key.split(' ');
    const opacity = shade ? 0.06 + (0.4 * Number(shade)) / SHADES : undefined;
    return <path key={key} className={kind} d={d} fillOpacity={opacity} />;
  });
});

/** The ends of a range, and its nominal value if that has so many pixels of room. */
function ticksOf(
  { value, range }: { value: number; range: number[] },
  pixel: (value: number) => number,
  room: number,
) {
  const fits = range.every((end) => Math.abs(pixel(end) - pixel(value)) >= room);
  return fits ? [...range, value] : range;
}

interface Props {
  readonly design: Design;
  readonly axes: readonly [string, string];
  readonly map: StabilityMap;
  readonly through: Point;
}

function Drawing({
  design,
  axes,
  map,
  through,
  width,
  height,
}: Props & { width: number; height: number }) {
  const probe = useProbe(({ scenario }) => scenario?.point);
  const scenarios = useRun(scenariosOf) ?? [];
  const [w, h] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const { parameters = {} } = design;
  const [across, up] = axes.map((name) => {
    const { value, range = [value, value] } = parameters[name];
    return { name, value, range };
  });
  const share = (k: number, value: number) =>
    (value - map.ranges[k][0]) / (map.ranges[k][1] - map.ranges[k][0]);
  const px = (value: number) => MARGIN.left + w * share(0, value);
  const py = (value: number) => MARGIN.top + h * (1 - share(1, value));
  const at = (point: Point) =>
    `translate(${px(point[across.name] ?? across.value)} ${py(point[up.name] ?? up.value)})`;

  function choose(event: PointerEvent<SVGSVGElement>) {
    if (event.buttons !== 1) return;
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const shares = [
      (event.clientX - left - MARGIN.left) / w,
      1 - (event.clientY - top - MARGIN.top) / h,
    ];
    const values = map.ranges.map(([low, high], k) => [
      axes[k],
      low + Math.min(Math.max(shares[k], 0), 1) * (high - low),
    ]);
    moveProbe({ ...through, ...Object.fromEntries(values) });
  }

  const [left, right] = across.range.map(px);
  const [bottom, top] = up.range.map(py);
  return (
    <svg
      {...{ width, height }}
      role="img"
      aria-label={`Stability over ${axes.join(' and ')}`}
      onPointerDown={choose}
      onPointerMove={choose}
    >
      <g
        className="cells"
        transform={`translate(${MARGIN.left} ${MARGIN.top + h}) scale(${w} ${-h})`}
      >
        <Cells cells={map.cells} />
      </g>
      <rect className="box" x={left} y={top} width={right - left} height={bottom - top} />
      {ticksOf(across, px, 40).map((value) => (
        <text key={value} x={px(value)} y={height - 7} textAnchor="middle">
          {formatNumber(value)}
        </text>
      ))}
      {ticksOf(up, py, 14).map((value) => (
        <text key={value} x={MARGIN.left - 6} y={py(value) + 4} textAnchor="end">
          {formatNumber(value)}
        </text>
      ))}
      <path className="nominal" transform={at({})} d="M-5 0h10M0 -5v10" />
      {scenarios.map(({ point }, k) => (
        <circle key={k} className="scenario" transform={at(point)} r={3} />
      ))}
      <circle className="worst" transform={at(through)} r={9} />
      {probe && <circle className="probe" transform={at(probe)} r={4.5} />}
    </svg>
  );
}

/** The map, the box, and the points of note. Dragging on it moves the sliders. */
export function MapPicture(props: Props) {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  return (
    <div className="map-picture" ref={element}>
      {size && <Drawing {...props} {...size} />}
    </div>
  );
}
