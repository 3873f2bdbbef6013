import { useState, type KeyboardEvent } from 'react';
import type { Problem } from '../../design/diagnose';
import { addParameter } from '../../design/modelEdits';
import { isParameterName } from '../../design/read';
import { readMatrix } from '../../io/matrixText';
import { numberIn } from '../../io/numberText';
import { formatExpression } from '../../lti/expression/format';
import { readExpression } from '../../lti/expression/parse';
import { InputError } from '../../lti/inputError';
import type { Scalar } from '../../loop/fields';
import { Expression } from '../math/Expression';
import { orNotify, rewrite } from '../state/actions';
import { Button } from '../ui/Button';
import { Message } from '../ui/layout';
import { parameterNames, useNames } from './names';

interface Props {
  readonly label: string;
  readonly value: Scalar | undefined;
  onChange(value: Scalar): void;
  onClear?(): void;
  /** Lets a matrix be typed in place of the expression. */
  onMatrix?(value: Scalar[][]): void;
  /** A reason, beyond its syntax, to refuse an expression. */
  check?(explicit: string): Problem | undefined;
}

interface Reading {
  readonly explicit?: string;
  readonly matrix?: Scalar[][];
  readonly warnings: readonly string[];
  readonly problem?: Problem;
}

function read(text: string, parameters: readonly string[], matrices: boolean): Reading {
  try {
    if (matrices && /^\s*\[[^\]]*[;,]|^\s*\[\s*\[|\S\t\S/.test(text)) {
      return { matrix: readMatrix(text, { parameters, transfer: true }), warnings: [] };
    }
    const { expression, warnings } = readExpression(text, parameters);
    return { explicit: formatExpression(expression), warnings };
  } catch (error) {
    if (error instanceof InputError) return { warnings: [], problem: error };
    throw error;
  }
}

const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The text around a mistake, with the character at fault marked. */
function Excerpt({ text, position }: { text: string; position: number }) {
  return (
    <code className="excerpt">
      {text.slice(Math.max(position - 16, 0), position)}
      <mark>{text[position] ?? '\u00a0'}</mark>
      {text.slice(position + 1, position + 14)}
    </code>
  );
}

/** An expression, typed loosely and typeset as read. One that is refused never enters the design. */
export function ExpressionInput(props: Props) {
  const { label, value, onChange, onClear, onMatrix, check } = props;
  const parameters = useNames(parameterNames);
  const [draft, setDraft] = useState<{ text: string; refusal?: Problem }>();
  const [warned, setWarned] = useState<Reading>();
  const [seen, setSeen] = useState(value);
  if (seen !== value) {
    setSeen(value);
    setDraft(undefined);
  }

  const stored = String(value ?? '');
  const reading = draft && read(draft.text, parameters, Boolean(onMatrix));
  const warnings = reading?.warnings ?? (warned?.explicit === stored ? warned.warnings : []);
  const refusal = draft?.refusal;

  function commit(text = draft?.text, known = parameters) {
    if (text === undefined) return;
    if (onClear && text.trim() === '') {
      setDraft(undefined);
      return onClear();
    }
    const found = read(text, known, Boolean(onMatrix));
    if (found.matrix) return onMatrix?.(found.matrix);
    const problem = found.explicit === undefined ? found.problem : check?.(found.explicit);
    setDraft(problem && { text, refusal: problem });
    if (problem || found.explicit === undefined) return;
    setWarned(found);
    onChange(numberIn(found.explicit) ?? found.explicit);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Enter') commit();
    else if (event.key === 'Escape' && draft) setDraft(undefined);
    else return;
    event.preventDefault();
  }

  // Only a mistake of syntax has its position in the text as it was typed.
  const position = reading?.problem && refusal?.place.position;
  const word = /^[\p{L}_][\p{L}\d_]*/u.exec(draft?.text.slice(position) ?? '')?.[0] ?? '';
  const unknown = position !== undefined && isParameterName(word) && !parameters.includes(word);
  const cure = Object.values(refusal?.cure?.fields ?? {}).find((text) => typeof text === 'string');
  const declare = () =>
    orNotify(() => {
      rewrite((design) => addParameter(design, word));
      commit(draft?.text, [...parameters, word]);
    });

  return (
    <div className="stack expression">
      <label className="input code">
        <textarea
          aria-label={label}
          aria-invalid={Boolean(refusal)}
          data-draft={draft && ''}
          rows={1}
          value={draft?.text ?? stored}
          spellCheck={false}
          autoCapitalize="off"
          onChange={(event) => setDraft({ text: event.target.value })}
          onBlur={() => refusal || commit()}
          onKeyDown={onKeyDown}
        />
        {draft && !refusal && <kbd aria-hidden>Enter</kbd>}
      </label>
      {(reading?.explicit ?? stored) !== '' && (
        <div className={reading?.problem || refusal ? 'typeset outdated' : 'typeset'}>
          <Expression
            source={reading?.matrix ?? reading?.explicit ?? stored}
            parameters={parameters}
          />
        </div>
      )}
      {refusal && (
        <Message tone="error">
          {draft && position !== undefined && <Excerpt text={draft.text} position={position} />}
          {sentence(refusal.message)} The design is unchanged.
          {cure && <Button onClick={() => commit(cure)}>{refusal.cure?.label}</Button>}
          {unknown && <Button onClick={declare}>Add the parameter {word}</Button>}
        </Message>
      )}
      {warnings.map((warning) => (
        <Message key={warning} tone="warning">
          {warning}
        </Message>
      ))}
    </div>
  );
}
