import { readEntry } from '../../io/matrixText';
import { InputError } from '../../lti/inputError';
import type { Scalar } from '../../loop/fields';
import { TextInput } from '../ui/inputs';
import type { Unit } from '../units';
import { scalarText } from './MatrixInput';
import { parameterNames, useNames } from './names';

interface Props {
  readonly label: string;
  readonly value: Scalar | undefined;
  readonly unit: Unit;
  onChange(value: Scalar): void;
  onClear?(): void;
}

/** A number in the user's units, or an expression in the parameters, which is in the stored ones. */
export function ScalarInput({ label, value, unit, onChange, onClear }: Props) {
  const parameters = useNames(parameterNames);
  function commit(text: string) {
    if (onClear && text.trim() === '') return onClear();
    if (text.includes('[')) {
      throw new InputError(
        'This is one number. For a matrix, first widen the signals, under Signals.',
      );
    }
    const entry = readEntry(text, { parameters });
    onChange(typeof entry === 'number' ? unit.store(entry) : entry);
  }
  return (
    <TextInput
      label={label}
      className="number"
      value={scalarText(typeof value === 'number' ? unit.show(value) : value)}
      suffix={typeof value === 'string' ? undefined : unit.symbol}
      onCommit={commit}
    />
  );
}
