import { memo, useId } from 'react';
import type { Margin } from '../../io/workbench/language/margins';
import { KEYWORDS } from '../../io/workbench/language/parse';
import type { Sheet } from '../../io/workbench/sheet';

/** A longer text would make typing slow, so only its beginning is shown. */
const EDITABLE = { lines: 3000, characters: 300_000 };
const PREVIEW = { lines: 100, characters: 200 };

const MARKED = new RegExp(
  `((?:[%#]|//).*|(?<![\\p{L}\\d_])(?:${[...KEYWORDS].join('|')}|to)(?![\\p{L}\\d_]))`,
  'u',
);

export type Mark = Margin['verdict'] | 'mistake';

function Coloured({ text }: { text: string }) {
  return text.split(MARKED).map((part, k) =>
    k % 2 === 0 ? (
      part
    ) : (
      <span key={k} className={/^\p{L}/u.test(part) ? 'keyword' : 'comment'}>
        {part}
      </span>
    ),
  );
}

const Line = memo(function Line(props: { text: string; mark?: Mark; coloured: boolean }) {
  return (
    <div data-mark={props.mark}>{props.coloured ? <Coloured text={props.text} /> : props.text}</div>
  );
});

interface Props {
  readonly sheet: Sheet;
  /** By line, from 1. */
  readonly marks: ReadonlyMap<number, Mark>;
  onChange(text: string): void;
}

/** A plain text box with invisible letters, over a copy with colours, line numbers and marks. */
export function Editor({ sheet: { text, language }, marks, onChange }: Props) {
  const note = useId();
  const all = text.slice(0, EDITABLE.characters).split('\n');
  const editable = text.length <= EDITABLE.characters && all.length <= EDITABLE.lines;
  const lines = editable
    ? all
    : all.slice(0, PREVIEW.lines).map((line) => line.slice(0, PREVIEW.characters));
  return (
    <>
      <div className="editor">
        <div className="page">
          <div className="copy" aria-hidden>
            {lines.map((line, k) => (
              <Line key={k} text={line} mark={marks.get(k + 1)} coloured={language === 'lmi'} />
            ))}
          </div>
          <textarea
            aria-label="Problem"
            aria-invalid={[...marks.values()].includes('mistake')}
            aria-describedby={editable ? undefined : note}
            value={editable ? text : lines.join('\n')}
            readOnly={!editable}
            placeholder={'variable x\nx >= 1\nminimize x^2'}
            spellCheck={false}
            autoCapitalize="off"
            autoCorrect="off"
            onChange={(event) => onChange(event.target.value)}
          />
        </div>
      </div>
      {!editable && (
        <p id={note} className="hint">
          The text is too long to edit here. This is its beginning; all of it is solved.
        </p>
      )}
    </>
  );
}
