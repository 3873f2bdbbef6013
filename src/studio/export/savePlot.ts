import { formatCsv } from '../../io/export/csv';
import { curveColumns } from '../../io/export/curves';
import { plotKey } from '../../views/plotSpec';
import { usePlotly } from '../plots/chart/plotly';
import type { Subject } from '../plots/kinds/subject';
import { overlaysOn } from '../plots/overlays';
import { onPaper } from '../state/theme';
import { fileName, saveAs } from '../storage/saveAs';
import { element, imageOf, measure, pngFile, standalone, svgFile, type Image } from './svg';

export type PlotFormat = 'SVG' | 'PNG' | 'CSV';

const [MARGIN, LINE] = [14, 18];
const TEXT = { 'font-family': 'Inter, system-ui, sans-serif', 'font-size': 12, fill: '#1b2330' };

/** The card's legend in rows from `top`, and where they end. */
function legendOf(card: Element, width: number, top: number) {
  let [x, y] = [MARGIN, top];
  const parts = [...card.querySelectorAll('.legend li')].flatMap((entry) => {
    const [glyph, name] = [entry.firstElementChild ?? entry, entry.lastChild?.textContent ?? ''];
    const length = 34 + (measure(name, `12px ${TEXT['font-family']}`)?.width ?? 0);
    if (x + length > width && x > MARGIN) [x, y] = [MARGIN, y + LINE];
    const colour = getComputedStyle(glyph).color;
    const dash = glyph.matches('.dashed') ? '4 2' : 'none';
    const sample = glyph.textContent
      ? element('text', { ...TEXT, x: x + 4, y, fill: colour }, glyph.textContent)
      : element('path', {
          d: `M${x} ${y - 4}h16`,
          stroke: colour,
          'stroke-width': 2,
          'stroke-dasharray': dash,
        });
    const label = element('text', { ...TEXT, x: x + 20, y }, name);
    x += length;
    return [sample, label];
  });
  return { parts, bottom: parts.length > 0 ? y + 6 : top - 10 };
}

/** The chart in a plot's card as it is on show: Plotly's export under the goals' limits, with title and legend. */
export async function plotImage(card: Element): Promise<Image | undefined> {
  const { plotly } = usePlotly.getState();
  const graph = card.querySelector<HTMLElement>('.js-plotly-plot');
  const overlay = card.querySelector('.overlay');
  if (!plotly || !graph || !overlay) return undefined;
  const [width, height] = [overlay.clientWidth, overlay.clientHeight];
  const { drawn, limits, legend } = onPaper(() => ({
    drawn: plotly.toImage(graph, { format: 'svg', width, height }),
    limits: standalone(overlay, '.hit, .knob'),
    legend: legendOf(card, width, 2 * LINE + 2),
  }));
  const url = await drawn;
  const source = decodeURIComponent(url.slice(url.indexOf(',') + 1));
  const axes = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
  const title = card.getAttribute('aria-label') ?? '';
  const { parts, bottom } = legend;
  return imageOf(title, width, bottom + height, [
    element('text', { ...TEXT, x: MARGIN, y: LINE, 'font-weight': 600 }, title),
    ...parts,
    element('g', { transform: `translate(0 ${bottom})` }, axes, limits),
  ]);
}

export async function saveImage(image: Image, format: 'SVG' | 'PNG'): Promise<void> {
  const file = format === 'SVG' ? svgFile(image) : await pngFile(image);
  saveAs(fileName(image.title, format.toLowerCase()), file);
}

export async function savePlot(
  card: Element,
  { data, overlays, units }: Subject,
  format: PlotFormat,
) {
  if (format !== 'CSV') {
    const image = await plotImage(card);
    return image && saveImage(image, format);
  }
  const { symbol } = units.time;
  const more = overlaysOn(overlays, plotKey(data.spec)).flatMap((o) =>
    curveColumns(o.data, symbol, o.name),
  );
  const text = formatCsv([...curveColumns(data, symbol), ...more]);
  saveAs(
    fileName(card.getAttribute('aria-label') ?? '', 'csv'),
    new Blob([text], { type: 'text/csv' }),
  );
}
