import { useState } from 'react';
import type { Patch } from '../../design/edits';
import { isTuned, withBound, withMask, withTuned, type Limit } from '../../design/tuneEdits';
import type { Block, NumberField } from '../../loop/blockType';
import type { Field, Presentation, Scalar } from '../../loop/fields';
import { table } from '../../loop/shapes';
import { FieldInput } from '../forms/FieldRow';
import { Grid, MAX_CELLS, withEntry } from '../forms/MatrixInput';
import { makeUncertainAt } from '../forms/uncertain';
import { Select } from '../ui/choices';
import { NumberInput } from '../ui/inputs';
import { useUnits } from '../units';
import type { BlockEditorProps } from './blockEditors';
import { LockButton, NumberRow } from './NumberRow';

interface Props extends Pick<BlockEditorProps, 'block' | 'onChange'> {
  readonly name: string;
  /** The names of all the block's numbers that can be tuned. */
  readonly names: readonly string[];
}

const limitAt = (limit: Limit, i = 0, j = 0) =>
  (Array.isArray(limit) ? limit[i]?.[j] : limit) ?? undefined;

interface ScalarProps extends Props {
  readonly presentation: Presentation;
  readonly value: Scalar | undefined;
  /** The fields that hold a new value, if not the one of the same name. */
  store?(value: Scalar): Patch;
}

export function BlockScalar(props: ScalarProps) {
  const { block, name, names, presentation, value, store, onChange } = props;
  const tuned = isTuned(block, name);
  return (
    <NumberRow
      label={presentation.label}
      help={presentation.help}
      unit={useUnits()[presentation.unit ?? 'plain']}
      value={value}
      tuned={tuned}
      min={limitAt(block.bounds?.[name]?.min)}
      max={limitAt(block.bounds?.[name]?.max)}
      onChange={(next) =>
        onChange(store?.(next) ?? { [name]: next }, tuned && typeof next === 'number')
      }
      onTuned={(on) => onChange(withTuned(block, names, name, on))}
      onUncertain={
        tuned || store || typeof value !== 'number'
          ? undefined
          : () => makeUncertainAt({ block: block.name, field: name, entry: [], position: 0 }, value)
      }
      onBound={(side, limit) => onChange(withBound(block, name, side, limit))}
    />
  );
}

const FACES = [
  ['values', 'Values'],
  ['mask', 'Tuned entries'],
  ['min', 'Lower bounds'],
  ['max', 'Upper bounds'],
] as const;
type Face = (typeof FACES)[number][0];

interface MatrixProps extends Props {
  readonly field: Field;
  readonly number: NumberField;
}

function Limits({ face, ...props }: MatrixProps & { face: Exclude<Face, 'values'> }) {
  const { block, name, field, number, onChange } = props;
  const each = <T,>(entry: (i: number, j: number) => T) =>
    table(number.entries.length, number.entries[0]?.length ?? 0, entry);
  if (face === 'mask') {
    const mask = each((i, j) => block.mask?.[name]?.[i]?.[j] ?? 1);
    return (
      <Grid
        label={`Tune ${field.label}`}
        rows={mask}
        cell={(free, label, i, j) => (
          <input
            type="checkbox"
            aria-label={label}
            checked={free === 1}
            onChange={() => onChange(withMask(block, name, withEntry(mask, i, j, free ? 0 : 1)))}
          />
        )}
      />
    );
  }
  const limits = each((i, j) => limitAt(block.bounds?.[name]?.[face], i, j) ?? null);
  function set(i: number, j: number, limit: number | null) {
    const changed = withEntry(limits, i, j, limit);
    const any = changed.flat().some((entry) => entry !== null);
    onChange(withBound(block, name, face === 'min' ? 'min' : 'max', any ? changed : undefined));
  }
  return (
    <Grid
      label={`${field.label} at ${face === 'min' ? 'least' : 'most'}`}
      rows={limits}
      cell={(limit, label, i, j) => (
        <NumberInput
          label={label}
          placeholder={face === 'min' ? '−∞' : '∞'}
          value={limit ?? undefined}
          onChange={(next) => set(i, j, next)}
          onClear={() => set(i, j, null)}
        />
      )}
    />
  );
}

/** A bare 0 stands for a matrix of zeros, and is shown as one. */
const valueOf = (block: Block, name: string, { entries }: NumberField) =>
  (block[name] ?? entries[0]?.[0]) === 0 ? entries : block[name];

/** A matrix or vector that can be tuned, with a mask and bounds for each entry. */
export function BlockMatrix(props: MatrixProps) {
  const { block, name, names, field, number, onChange } = props;
  const [chosen, setFace] = useState<Face>('values');
  const tuned = isTuned(block, name);
  const size = [number.entries.length, number.entries[0]?.length ?? 0] as const;
  const byEntry = tuned && size[0] * size[1] <= MAX_CELLS;
  const face = byEntry ? chosen : 'values';
  return (
    <div className="row wide">
      <div className="matrix-heading">
        <span className="caption" title={field.help}>
          {field.label}
        </span>
        {byEntry && (
          <Select<Face>
            label={`Show of ${field.label}`}
            value={face}
            options={FACES}
            onChange={setFace}
          />
        )}
        <LockButton
          label={field.label}
          tuned={tuned}
          onTuned={(on) => onChange(withTuned(block, names, name, on))}
        />
      </div>
      {face === 'values' ? (
        <FieldInput
          field={field}
          size={size[0] * size[1] > 1 ? size : undefined}
          value={valueOf(block, name, number)}
          onChange={(value) => onChange({ [name]: value }, tuned && value !== undefined)}
        />
      ) : (
        <Limits {...props} face={face} />
      )}
    </div>
  );
}
