import { useEffect, useEffectEvent, useState } from 'react';
import { LIMITS } from '../../lti/limits';
import { Prose } from '../math/Prose';

/** Milliseconds without a key after which the text joins the design, and so is saved. */
const PAUSE = 500;

interface Props {
  readonly label: string;
  readonly value: string;
  readonly placeholder: string;
  onChange(text: string): void;
}

/** A box for Markdown. Text with any markup is typeset below it. */
export function ProseInput({ label, value, placeholder, onChange }: Props) {
  const [draft, setDraft] = useState<string>();
  const commit = () => draft !== undefined && draft !== value && onChange(draft);
  const commitLater = useEffectEvent(commit);
  useEffect(() => {
    const timer = setTimeout(commitLater, PAUSE);
    return () => clearTimeout(timer);
  }, [draft]);
  const text = draft ?? value;
  return (
    <div className="stack prose-input">
      <span className="caption">{label}</span>
      <label className="input">
        <textarea
          aria-label={label}
          data-draft={draft === undefined ? undefined : ''}
          rows={3}
          maxLength={LIMITS.lessonText}
          value={text}
          placeholder={placeholder}
          onChange={(event) => setDraft(event.target.value)}
          onBlur={() => {
            commit();
            setDraft(undefined);
          }}
        />
      </label>
      {/[$*_`#[\\]/.test(text) && <Prose text={text} />}
    </div>
  );
}
