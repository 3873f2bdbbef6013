// The Plotly figure of a plot: axes, grid, zoom, hover and the settled curves.
import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { range } from '../../../linalg/matrix';
import { token } from '../../state/theme';
import { formatNumber } from '../../units';
import type { Frame, Size, Zoom } from './frame';
import type { Scale } from './scale';
import type { Axis, Line } from './scene';

export const LINE_WIDTH = 2;

/** Plotly reads tags and entities in any text. */
const asText = (text: string) => text.replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Decibels are logarithms already. */
const isLog = ({ log, unit }: Axis) => Boolean(log) && unit.symbol !== 'dB';
const suffix = (pane: number) => (pane === 0 ? '' : String(pane + 1));

function ticks({ axis, from, to }: Scale, spacing: number): Partial<LayoutAxis> {
  const [low, high] = axis.range.map(axis.unit.show);
  const count = Math.max(Math.abs(to - from) / spacing, 2);
  if (axis.unit.symbol === '°' && high - low > 100) {
    return {
      tick0: 0,
      dtick: 45 * 2 ** Math.max(0, Math.ceil(Math.log2((high - low) / count / 45))),
    };
  }
  if (axis.whole) return { tick0: 0, dtick: Math.ceil((high - low) / count) };
  if (!isLog(axis) || high / low < 5) return { nticks: Math.round(count) + 1 };
  const perDecade = count / Math.log10(high / low);
  const [first, every] = [Math.floor(Math.log10(low)), Math.ceil(1 / perDecade)];
  const tickvals = range(Math.ceil(Math.log10(high)) - first + 1, first)
    .filter((power) => power % every === 0)
    .flatMap((power) => (perDecade > 2.2 ? [1, 2, 5] : [1]).map((digit) => digit * 10 ** power));
  const minor = { dtick: 'D1', showgrid: perDecade > 1.2, gridcolor: token('sunken') };
  return { tickvals, ticktext: tickvals.map((value) => formatNumber(value)), minor };
}

function axisOf(scale: Scale, spacing: number): Partial<LayoutAxis> {
  const { axis } = scale;
  const shown = axis.range.map(axis.unit.show);
  return {
    type: isLog(axis) ? 'log' : 'linear',
    range: isLog(axis) ? shown.map(Math.log10) : shown,
    ...ticks(scale, spacing),
    exponentformat: 'e',
    gridcolor: token('grid'),
    zeroline: axis.unit.symbol !== '°',
    zerolinecolor: token('line-strong'),
    showline: true,
    mirror: true,
    linecolor: token('line'),
  };
}

function traceOf(line: Line, { x, y }: Frame, namesModels: boolean): Data {
  const { name = '', model = '', describe, dash, symbol } = line;
  const number = ({ unit }: Axis, field: string) => `%{${field}:.4~g} ${asText(unit.symbol)}`;
  const value = describe ? '%{text}' : `${number(y.axis, 'y')} at ${number(x.axis, 'x')}`;
  const colour = token(line.colour);
  return {
    type: 'scatter',
    xaxis: `x${suffix(line.pane)}`,
    yaxis: `y${suffix(line.pane)}`,
    x: Array.from(line.x, x.axis.unit.show),
    y: Array.from(line.y, y.axis.unit.show),
    // The overlay draws all markers; these are only there to be hovered.
    mode: symbol ? 'markers' : 'lines',
    marker: { opacity: 0, color: colour },
    opacity: line.opacity ?? 1,
    line: {
      color: colour,
      width: line.width ?? LINE_WIDTH,
      simplify: false,
      dash: (dash ? `${dash[0]}px,${dash[1]}px` : 'solid') as 'solid',
    },
    ...(describe && { text: Array.from(line.x, (_, k) => asText(describe(k))) }),
    hovertemplate: `<b>${asText(namesModels ? `${name}, ${model}` : name)}</b><br>${value}<extra></extra>`,
    ...(!name && { hoverinfo: 'skip', hovertemplate: '' }),
  };
}

export function figureOf(
  frames: readonly Frame[],
  lines: readonly Line[],
  { width, height }: Size,
) {
  const font = { family: token('font'), size: 11, color: token('ink-faint') };
  const axes = frames.flatMap(({ x, y, lowest }, k) => [
    [
      `xaxis${suffix(k)}`,
      {
        ...axisOf(x, 52),
        domain: [x.from / width, x.to / width],
        anchor: `y${suffix(k)}`,
        showticklabels: lowest,
      },
    ],
    [
      `yaxis${suffix(k)}`,
      {
        ...axisOf(y, y.from - y.to < 120 ? 22 : 34),
        domain: [1 - y.from / height, 1 - y.to / height],
        anchor: `x${suffix(k)}`,
      },
    ],
  ]);
  const layout: Partial<Layout> = {
    width,
    height,
    margin: { l: 0, r: 0, t: 0, b: 0 },
    paper_bgcolor: 'transparent',
    plot_bgcolor: 'transparent',
    font,
    showlegend: false,
    hovermode: 'closest',
    hoverlabel: {
      bgcolor: token('surface'),
      bordercolor: token('line-strong'),
      font: { ...font, size: 12, color: token('ink') },
    },
    ...Object.fromEntries(axes),
  };
  const namesModels = new Set(lines.flatMap(({ model }) => model ?? [])).size > 1;
  return { data: lines.map((line) => traceOf(line, frames[line.pane], namesModels)), layout };
}

/** The ranges in one of Plotly's relayout events. */
export function zoomOf(frames: readonly Frame[], event: Readonly<Record<string, unknown>>): Zoom {
  const entries = frames.flatMap((frame, k) =>
    (['x', 'y'] as const).flatMap((side) => {
      const { axis } = frame[side];
      const ends = [0, 1].map((end) => event[`${side}axis${suffix(k)}.range[${end}]`]);
      const [low, high] = ends.map((at, end) =>
        typeof at === 'number' ? axis.unit.store(isLog(axis) ? 10 ** at : at) : axis.range[end],
      );
      const usable =
        ends.some((at) => at !== undefined) && high - low > 1e-9 * Math.abs(high) && high < 1e100;
      return usable ? [[axis.name, [low, high]] as const] : [];
    }),
  );
  return Object.fromEntries(entries);
}

/** A complex number as text. */
export const formatComplex = (re: number, im: number): string =>
  im === 0
    ? formatNumber(re)
    : `${formatNumber(re)} ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im))}j`;
