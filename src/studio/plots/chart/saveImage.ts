import { usePlotly } from './plotly';

const SVG = 'http://www.w3.org/2000/svg';
const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linejoin',
  'opacity',
  'font',
  'text-anchor',
  'paint-order',
];

/** A copy of the overlay that needs no style sheet, without its handles. */
function standalone(overlay: Element): Element {
  const copy = overlay.cloneNode(true) as Element;
  const copies = copy.querySelectorAll<SVGElement>('*');
  overlay.querySelectorAll('*').forEach((original, k) => {
    const style = getComputedStyle(original);
    for (const property of PAINT)
      copies[k].style.setProperty(property, style.getPropertyValue(property));
  });
  copy.querySelectorAll('.hit, .knob').forEach((handle) => handle.remove());
  return copy;
}

/** Downloads the chart inside `card` as an SVG file: Plotly's export, with the goals laid over it. */
export async function saveImage(card: HTMLElement, name: string): Promise<void> {
  const { plotly } = usePlotly.getState();
  const [graph, overlay] = [
    card.querySelector<HTMLElement>('.js-plotly-plot'),
    card.querySelector('.overlay'),
  ];
  if (!plotly || !graph || !overlay) return;
  const url = await plotly.toImage(graph, {
    format: 'svg',
    width: overlay.clientWidth,
    height: overlay.clientHeight,
  });
  const image = new DOMParser().parseFromString(
    decodeURIComponent(url.slice(url.indexOf(',') + 1)),
    'image/svg+xml',
  );
  const title = Object.assign(image.createElementNS(SVG, 'title'), { textContent: name });
  image.documentElement.append(title, standalone(overlay));
  const href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(image))}`;
  Object.assign(document.createElement('a'), { href, download: `${name}.svg` }).click();
}
