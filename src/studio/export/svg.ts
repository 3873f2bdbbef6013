// Building SVG files that need no style sheet of the studio's.

const NAMESPACE = 'http://www.w3.org/2000/svg';
const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linejoin',
  'opacity',
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
  'paint-order',
];

export function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const created = document.createElementNS(NAMESPACE, name);
  for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, String(value));
  created.append(...children);
  return created;
}

/** A copy of a drawing on the page with its styles written in, without the parts that match `left`. */
export function standalone(drawing: Element, left: string): SVGElement {
  const copy = drawing.cloneNode(true) as SVGElement;
  const copies = copy.querySelectorAll<SVGElement>('*');
  drawing.querySelectorAll('*').forEach((original, k) => {
    const style = getComputedStyle(original);
    copies[k].removeAttribute('style');
    for (const property of PAINT)
      copies[k].setAttribute(property, style.getPropertyValue(property));
  });
  copy.querySelectorAll(left).forEach((part) => part.remove());
  return copy;
}

export interface Image {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly svg: string;
}

/** A file on a white ground. Characters that XML forbids are left out. */
export function imageOf(
  title: string,
  width: number,
  height: number,
  parts: readonly Node[],
): Image {
  const root = element(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}` },
    element('title', {}, title),
    element('rect', { width, height, fill: 'white' }),
    ...parts,
  );
  const svg = new XMLSerializer()
    .serializeToString(root)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
  return { title, width, height, svg };
}

export const svgFile = ({ svg }: Image): Blob => new Blob([svg], { type: 'image/svg+xml' });

const PNG_SCALE = 3;

export async function pngFile({ svg, width, height }: Image): Promise<Blob> {
  const picture = document.createElement('img');
  picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await picture.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext('2d')?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

const ruler = new OffscreenCanvas(1, 1).getContext('2d');

export function measure(text: string, font: string): TextMetrics | undefined {
  if (ruler) ruler.font = font;
  return ruler?.measureText(text);
}
