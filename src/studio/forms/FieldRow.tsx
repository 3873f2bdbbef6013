import type { Problem } from '../../design/diagnose';
import { unlessEmpty } from '../../design/edits';
import { readMatrix } from '../../io/matrixText';
import { InputError } from '../../lti/inputError';
import type { Field, FieldKind, MatrixValue, Scalar } from '../../loop/fields';
import { Expression } from '../math/Expression';
import { Checkbox, Select } from '../ui/choices';
import { NumberInput, TextInput } from '../ui/inputs';
import { Row } from '../ui/layout';
import { useUnits } from '../units';
import { ExpressionInput } from './ExpressionInput';
import { MatrixInput, scalarText } from './MatrixInput';
import { blockNames, parameterNames, useNames } from './names';
import { PairsField } from './PairsField';
import { ScalarInput } from './ScalarInput';
import { SignalsInput } from './SignalsInput';

export interface FieldProps {
  readonly field: Field;
  readonly value: unknown;
  /** `undefined` removes the field. */
  onChange(value: unknown): void;
  /** The control's name, where the field's label would be ambiguous. */
  readonly name?: string;
  readonly size?: readonly [number, number];
  readonly horizon?: number;
  check?(explicit: string): Problem | undefined;
}

const WIDE: readonly FieldKind[] = [
  'transfer',
  'transferMatrix',
  'envelope',
  'template',
  'bands',
  'band',
  'custom',
];

const isMatrix = ({ size = [1, 1], value }: FieldProps) =>
  Array.isArray(value) || size[0] * size[1] > 1;

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError('This is not valid JSON.');
  }
}

/** The control that a field's kind calls for. It passes on only what the field's schema accepts. */
export function FieldInput(props: FieldProps) {
  const { field, value, size, name: label = field.label } = props;
  const units = useUnits();
  const unit = units[field.unit ?? 'plain'];
  const [parameters, blocks] = [useNames(parameterNames), useNames(blockNames)];
  function onChange(next: unknown) {
    if (next === undefined ? field.required : !field.schema.safeParse(next).success) {
      throw new InputError(`It must be ${field.expects}.`);
    }
    props.onChange(next);
  }
  const common = {
    label,
    onChange,
    onClear: field.required ? undefined : () => onChange(undefined),
  };
  const text = (shown: string, read: (typed: string) => unknown, multiline = false) => (
    <TextInput
      label={label}
      multiline={multiline}
      value={shown}
      onCommit={(typed) => onChange(typed.trim() === '' ? undefined : read(typed))}
    />
  );

  switch (field.kind) {
    case 'number':
    case 'positive':
    case 'nonNegative':
    case 'fraction':
    case 'count':
      return (
        <>
          <NumberInput {...common} unit={unit} value={value as number | undefined} />
          {field.unit === 'gain' && units.decibels && (
            <NumberInput
              {...common}
              label={`${label}, as a ratio`}
              unit={{ ...units.plain, symbol: 'abs' }}
              value={value as number | undefined}
            />
          )}
        </>
      );
    case 'flag':
      return (
        <Checkbox
          checked={value === true}
          title={field.help}
          onChange={(on) => onChange(on || undefined)}
        >
          {label}
        </Checkbox>
      );
    case 'choice':
    case 'block': {
      const options = field.options ?? blocks;
      return <Select {...common} options={options} value={String(value ?? options[0])} />;
    }
    case 'signals':
      return <SignalsInput {...common} value={value as string[]} />;
    case 'scalar':
    case 'matrix':
      if (field.kind === 'matrix' && (isMatrix(props) || !size)) {
        return <MatrixInput {...common} size={size} value={value as MatrixValue | undefined} />;
      }
      return <ScalarInput {...common} unit={unit} value={value as Scalar | undefined} />;
    case 'transfer':
    case 'transferMatrix':
      if (!isMatrix(props)) {
        return (
          <ExpressionInput
            {...common}
            value={value as Scalar | undefined}
            check={props.check}
            onMatrix={field.kind === 'transferMatrix' ? onChange : undefined}
          />
        );
      }
      return (
        <div className="stack">
          <MatrixInput {...common} transfer size={size} value={value as MatrixValue | undefined} />
          {value !== undefined && (
            <Expression source={value as MatrixValue} parameters={parameters} />
          )}
        </div>
      );
    case 'vector':
      return text(((value ?? []) as Scalar[]).map(scalarText).join(', '), (typed) =>
        readMatrix(typed, { parameters }).flat(),
      );
    case 'text':
      return text(String(value ?? ''), String);
    case 'names':
      return text(((value ?? []) as string[]).join(', '), (typed) =>
        unlessEmpty(typed.split(/\s*,\s*/).filter(Boolean)),
      );
    case 'custom':
      return text(JSON.stringify(value) ?? '', readJson, true);
    default:
      return <PairsField {...common} kind={field.kind} value={value} horizon={props.horizon} />;
  }
}

export function FieldRow(props: FieldProps) {
  const { kind, label, help } = props.field;
  if (kind === 'flag') return <FieldInput {...props} />;
  const wide = WIDE.includes(kind) || (kind === 'matrix' && (isMatrix(props) || !props.size));
  return (
    <Row label={label} help={help} wide={wide}>
      <FieldInput {...props} />
    </Row>
  );
}
