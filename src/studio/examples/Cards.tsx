import type { Example } from './catalogue';
import THUMBNAILS from './thumbnails.json';

/** SVG paths in a box of 240 by 64, which config/thumbnails.ts draws from each design. */
const thumbnails: Readonly<Record<string, { curves: string[]; limits: string } | undefined>> =
  THUMBNAILS;

function Thumbnail({ file }: { file: string }) {
  const { curves = [], limits } = thumbnails[file] ?? {};
  return (
    <svg className="thumbnail" viewBox="0 0 240 64" preserveAspectRatio="none" aria-hidden>
      <path d={limits} className="limits" />
      {curves.map((path, k) => (
        <path key={k} d={path} />
      ))}
    </svg>
  );
}

interface Props {
  /** The folder of `public` that holds them. */
  readonly folder: 'examples' | 'lessons';
  readonly entries: readonly Example[];
  onOpen(id: string): void;
}

export function Cards({ folder, entries, onOpen }: Props) {
  return (
    <div className="cards">
      {entries.map(({ id, title, description, source }) => (
        <button key={id} type="button" onClick={() => onOpen(id)}>
          <Thumbnail file={`${folder}/${id}`} />
          <strong>{title}</strong>
          <span>{description}</span>
          <small>{source}</small>
        </button>
      ))}
    </div>
  );
}
