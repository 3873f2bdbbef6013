import { memo, useId, useMemo, useRef } from 'react';
import type { Trace } from '../../io/traces';
import { range as indices } from '../../linalg/matrix';
import { padded, roundStep, Scale, spanOf } from '../plots/chart/scale';
import type { Range } from '../plots/chart/scene';
import { useSize } from '../plots/chart/useSettled';
import { formatNumber, useUnits } from '../units';
import type { Answer } from './connection';
import { useCrop } from './useCrop';

const MARGIN = { left: 56, right: 14, top: 22, between: 28, bottom: 36 };

interface Props {
  readonly recording: Answer<'recording'>;
  /** Of the output and the input. */
  readonly names: readonly string[];
  /** The responses of the chosen model and of its near rivals. */
  readonly model?: Trace;
  readonly others: readonly Trace[];
  readonly range?: Range;
  onCrop(range: Range): void;
}

/** Round values at least `spacing` pixels apart. */
function ticks({ range: [low, high], from, to }: Scale, spacing: number): number[] {
  const step = roundStep(((high - low) * spacing) / Math.max(Math.abs(to - from), spacing));
  const first = Math.ceil(low / step);
  return indices(Math.floor(high / step) - first + 1 || 0).map((k) => (first + k) * step);
}

const Curve = memo(function Curve(props: { trace: Trace; x: Scale; y: Scale; look: string }) {
  const { trace, x, y, look } = props;
  const path = Array.from(trace.t, (time, k) => {
    const [across, down] = [x.pixel(time), y.pixel(trace.values[k])].map((at) => at.toFixed(1));
    return k === 0
      ? `M${across} ${down}`
      : look === 'held'
        ? `H${across}V${down}`
        : `L${across} ${down}`;
  });
  return <path className={look} d={path.join('')} />;
});

function Pane({ x, y, name }: { x: Scale; y: Scale; name: string }) {
  return (
    <g>
      {ticks(x, 70).map((time) => (
        <path key={time} className="rule" d={`M${x.pixel(time)} ${y.from}V${y.to}`} />
      ))}
      {ticks(y, 24).map((value) => (
        <g key={value}>
          <path className="rule" d={`M${x.from} ${y.pixel(value)}H${x.to}`} />
          <text x={x.from - 8} y={y.pixel(value) + 4} textAnchor="end">
            {formatNumber(value, 7)}
          </text>
        </g>
      ))}
      <text className="name" x={x.from} y={y.to - 7}>
        {name.slice(0, 50)}
      </text>
    </g>
  );
}

function Drawing({ width, height, ...props }: Props & { width: number; height: number }) {
  const { recording, names, model, others, range, onCrop } = props;
  const { input, output, timeUnit } = recording;
  const { plain } = useUnits();
  const clip = useId();
  const [x, y, u] = useMemo(() => {
    const scale = (span: Range, from: number, to: number) =>
      new Scale({ name: '', title: '', unit: plain, range: span }, from, to);
    const bottom = height - MARGIN.bottom;
    const split = bottom - 0.22 * (bottom - MARGIN.top);
    return [
      scale(spanOf([input.t, output.t], [0, 1]), MARGIN.left, width - MARGIN.right),
      scale(padded(spanOf([output.values], [0, 1])), split - MARGIN.between, MARGIN.top),
      scale(padded(spanOf([input.values], [0, 1]), 0.15), bottom, split),
    ];
  }, [input, output, plain, width, height]);
  const { ends, handlers } = useCrop(x, range, onCrop);
  const [left, right] = ends.map((time) => x.pixel(time));
  const band = (from: number, to: number) => ({
    x: from,
    width: to - from,
    y: y.to,
    height: u.from - y.to,
  });
  return (
    <svg
      width={width}
      height={height}
      role="img"
      aria-label="The log and the fitted models"
      {...handlers}
    >
      <clipPath id={clip}>
        <rect {...band(x.from, x.to)} height={y.from - y.to} />
      </clipPath>
      <Pane x={x} y={y} name={`Output: ${names[0]}`} />
      <Pane x={x} y={u} name={`Input: ${names[1]}`} />
      {ticks(x, 70).map((time) => (
        <text key={time} x={x.pixel(time)} y={u.from + 15} textAnchor="middle">
          {formatNumber(time, 9)}
        </text>
      ))}
      <text x={(x.from + x.to) / 2} y={height - 4} textAnchor="middle">
        Time ({timeUnit})
      </text>
      <text x={x.to} y={y.to - 7} textAnchor="end">
        <tspan className="key measured">━</tspan> data
        {model && (
          <>
            <tspan className="key fitted" dx={12}>
              ━
            </tspan>{' '}
            chosen model
          </>
        )}
        {others.length > 0 && (
          <>
            <tspan className="key rival" dx={12}>
              ━
            </tspan>{' '}
            others
          </>
        )}
      </text>
      <g clipPath={`url(#${clip})`}>
        <Curve trace={output} x={x} y={y} look="measured" />
        {others.map((trace, k) => (
          <Curve key={k} trace={trace} x={x} y={y} look="rival" />
        ))}
        {model && <Curve trace={model} x={x} y={y} look="fitted" />}
      </g>
      <Curve trace={input} x={x} y={u} look="held" />
      <rect className="cropped" {...band(x.from, left)} />
      <rect className="cropped" {...band(right, x.to)} />
      {[left, right].map((at, side) => (
        <g key={side} className="edge">
          <path d={`M${at} ${y.to}V${u.from}`} />
          <rect x={at - 3.5} y={(y.to + y.from) / 2 - 12} width={7} height={24} rx={3.5} />
          <rect className="reach" {...band(at - 8, at + 8)} />
        </g>
      ))}
    </svg>
  );
}

/** The output with the fits over it, and the input below. Dragging crops. */
export function LogChart(props: Props) {
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  return (
    <div ref={box} className="import-chart">
      {size && <Drawing {...props} {...size} />}
    </div>
  );
}
