import { useState, type KeyboardEvent } from 'react';
import { readNumber } from '../../io/numberText';
import { InputError } from '../../lti/inputError';
import { formatNumber, type Unit } from '../units';

interface TextProps {
  readonly label: string;
  readonly value: string;
  /** Called on Enter and on leaving. It refuses the text by throwing an `InputError`. */
  onCommit(text: string): void;
  /** Called on the up and down arrows, with +1 or −1. */
  onStep?(direction: number): void;
  readonly placeholder?: string;
  readonly suffix?: string;
  readonly className?: string;
  /** Keeps line breaks, which Shift+Enter types. */
  readonly multiline?: boolean;
}

/** A text box that keeps a refused draft, and says why. Escape drops the draft. */
export function TextInput(props: TextProps) {
  const { label, value, onCommit, onStep, placeholder, suffix, className = '' } = props;
  const [draft, setDraft] = useState<{ text: string; error?: string; over?: string }>();
  // A refused draft gives way when the value changes by other means, such as undo.
  if (draft?.error && draft.over !== value) setDraft(undefined);

  function commit() {
    if (!draft) return;
    try {
      if (draft.text !== value) onCommit(draft.text);
      setDraft(undefined);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setDraft({ text: draft.text, error: error.message, over: value });
    }
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Enter' && !event.shiftKey) commit();
    else if (event.key === 'Escape' && draft) setDraft(undefined);
    else if (event.key === 'ArrowUp' && onStep && !draft) onStep(1);
    else if (event.key === 'ArrowDown' && onStep && !draft) onStep(-1);
    else return;
    event.preventDefault();
  }

  const Box = props.multiline ? 'textarea' : 'input';
  return (
    <span className={`entry ${className}`}>
      <label className="input">
        <Box
          aria-label={label}
          aria-invalid={Boolean(draft?.error)}
          data-draft={draft && ''}
          value={draft?.text ?? value}
          placeholder={placeholder}
          spellCheck={false}
          autoComplete="off"
          autoCapitalize="off"
          onChange={(event) => setDraft({ text: event.target.value })}
          onBlur={commit}
          onKeyDown={onKeyDown}
        />
        {suffix && <span className="suffix">{suffix}</span>}
      </label>
      {draft?.error && (
        <span className="refusal" role="alert">
          {draft.error}
        </span>
      )}
    </span>
  );
}

interface NumberProps extends Pick<TextProps, 'label' | 'placeholder'> {
  /** The stored value, which is shown and typed in `unit`. */
  readonly value: number | undefined;
  readonly unit?: Unit;
  /** It refuses the number by throwing an `InputError`. */
  onChange(value: number): void;
  /** Lets the box be emptied. */
  onClear?(): void;
  /** Leaves out the unit's symbol, for tables. */
  readonly bare?: boolean;
}

export function NumberInput({ value, unit, onChange, onClear, bare, ...rest }: NumberProps) {
  const shown = value === undefined ? undefined : (unit?.show(value) ?? value);
  const change = (typed: number) => onChange(unit?.store(typed) ?? typed);

  function step(direction: number) {
    if (!shown || !Number.isFinite(shown)) return;
    const size = 10 ** (Math.floor(Math.log10(Math.abs(shown))) - 1);
    try {
      change(Number((shown + direction * size).toPrecision(4)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  return (
    <TextInput
      {...rest}
      className="number"
      value={shown === undefined ? '' : numberText(shown)}
      suffix={bare ? undefined : unit?.symbol}
      onStep={step}
      onCommit={(text) => (onClear && text.trim() === '' ? onClear() : change(readNumber(text)))}
    />
  );
}

/** A number for a text box: four digits, or up to seven if that is all it has. */
export const numberText = (value: number): string =>
  formatNumber(value, Number(value.toPrecision(7)) === value ? 7 : 4).replace(/−/g, '-');
