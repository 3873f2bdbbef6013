// A report as one HTML file, without scripts or links, that prints well.

export interface Table {
  readonly head?: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Figure {
  readonly title: string;
  /** The source of an SVG image. */
  readonly svg: string;
}

export interface Chapter {
  readonly title: string;
  readonly parts: readonly (string | Table | readonly Figure[])[];
}

const STYLE = `
@page { margin: 16mm; }
body { max-width: 180mm; margin: 1.5em auto; padding: 0 1.5em; color: #1b2330; font: 10pt/1.45 system-ui, sans-serif; }
@media print { body { margin: 0 auto; padding: 0; } }
h1 { margin: 0 0 0.3em; font-size: 18pt; overflow-wrap: anywhere; }
h2 { margin: 1.5em 0 0.5em; font-size: 12pt; break-after: avoid; }
p { margin: 0.4em 0; white-space: pre-line; }
table { width: 100%; margin: 0.6em 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid #e2e5ea; text-align: left; vertical-align: top; }
th { color: #4a5567; font-weight: 600; }
td:last-child { overflow-wrap: anywhere; white-space: pre-line; }
tr, figure { break-inside: avoid; }
figure { display: inline-block; max-width: 100%; margin: 0 0 1em; vertical-align: top; }
img { display: block; max-width: 100%; max-height: 110mm; }`;

const escaped = (text: string) => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const tag = (name: string, text: string) => `<${name}>${escaped(text)}</${name}>`;
const row = (name: string, cells: readonly string[]) =>
  `<tr>${cells.map((text) => tag(name, text)).join('')}</tr>`;

/** As an image, an SVG can run no script whatever it holds. */
const figure = ({ title, svg }: Figure) =>
  `<figure><img alt="${escaped(title)}" src="data:image/svg+xml,${encodeURIComponent(svg.replace(/\p{Cs}/gu, ''))}"></figure>`;

function part(content: Chapter['parts'][number]): string {
  if (typeof content === 'string') return content && tag('p', content);
  if (!('rows' in content)) return `<div>${content.map(figure).join('')}</div>`;
  const head = content.head ? `<thead>${row('th', content.head)}</thead>` : '';
  return `<table>${head}${content.rows.map((cells) => row('td', cells)).join('\n')}</table>`;
}

export const formatReport = (title: string, notes: string, chapters: readonly Chapter[]): string =>
  [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    tag('title', title),
    `<style>${STYLE}\n</style>`,
    tag('h1', title),
    part(notes),
    ...chapters.flatMap((chapter) => [tag('h2', chapter.title), ...chapter.parts.map(part)]),
    '</html>\n',
  ].join('\n');
