// Formulas on the page as plain SVG text and rules, which drawing programs can open and edit.
import { element, measure } from './svg';

/** Every run of text, fraction bar and drawn symbol inside `root`, placed relative to `origin`. */
export function typesetParts(root: Element, origin: DOMRect): SVGElement[] {
  const placed = ({ left, top, width, height }: DOMRect) => ({
    x: left - origin.left,
    y: top - origin.top,
    width,
    height,
  });
  return [...root.querySelectorAll('.tex *')].flatMap((node) => {
    const style = getComputedStyle(node);
    const fill = style.color;
    if (node.matches('.frac-line')) {
      const { x, y, width, height } = placed(node.getBoundingClientRect());
      return element('rect', { x, y: y + height - 1, width, height: 0.8, fill });
    }
    if (node.matches('svg') && node.parentElement) {
      // A root's bar is drawn very long, and cut off by its parent.
      const [own, parent] = [node, node.parentElement].map((part) =>
        placed(part.getBoundingClientRect()),
      );
      const fit = ['viewBox', 'preserveAspectRatio'].map((name) => [
        name,
        node.getAttribute(name) ?? '',
      ]);
      const box = { ...own, width: Math.min(own.width, parent.width || Infinity) };
      const paths = [...node.children].map((path) => path.cloneNode());
      return element(
        'svg',
        { ...box, ...Object.fromEntries(fit.filter(([, value]) => value)), fill },
        ...paths,
      );
    }
    const text = node.children.length === 0 ? (node.textContent ?? '').replace(/\u200b/g, '') : '';
    if (text.trim() === '') return [];
    const range = document.createRange();
    range.selectNodeContents(node);
    const { x, y } = placed(range.getBoundingClientRect());
    const { fontFamily, fontSize, fontStyle } = style;
    const ascent =
      measure(text, `${fontStyle} ${fontSize} ${fontFamily}`)?.fontBoundingBoxAscent ?? 0;
    const font = {
      'font-family': `${fontFamily}, serif`,
      'font-size': fontSize,
      'font-style': fontStyle,
    };
    return element('text', { x, y: y + ascent, fill, ...font }, text);
  });
}

async function dataUrl(url: URL): Promise<string> {
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  return `data:font/woff2;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
}

/** A style sheet that holds the formula fonts that these parts use. One that cannot be had falls back to a serif. */
export async function embeddedFonts(parts: readonly SVGElement[]): Promise<SVGElement> {
  const used = new Set(
    parts.map((part) => /KaTeX_\w+/.exec(part.getAttribute('font-family') ?? '')?.[0]),
  );
  const faces = [...document.styleSheets].flatMap(({ cssRules, href }) =>
    [...cssRules].flatMap((rule) => {
      const [, address] = /url\("(.*?)"\)/.exec(rule.cssText) ?? [];
      const wanted =
        rule instanceof CSSFontFaceRule && used.has(rule.style.getPropertyValue('font-family'));
      if (!wanted || !address) return [];
      const inlined = (data: string) => rule.cssText.replace(address, data);
      return dataUrl(new URL(address, href ?? document.baseURI)).then(inlined, () => '');
    }),
  );
  return element('style', {}, (await Promise.all(faces)).join(' '));
}
