import { Brackets, Lock, LockOpen } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { InputError } from '../../lti/inputError';
import type { Scalar } from '../../loop/fields';
import { ScalarInput } from '../forms/ScalarInput';
import { UncertainButton } from '../forms/uncertain';
import { orNotify } from '../state/actions';
import { IconButton } from '../ui/Button';
import { NumberInput } from '../ui/inputs';
import type { Unit } from '../units';
import { Slider } from './Slider';

export function LockButton(props: { label: string; tuned: boolean; onTuned(on: boolean): void }) {
  const { label, tuned, onTuned } = props;
  return (
    <IconButton
      label={`Lock ${label}`}
      title={
        tuned ? `${label} is tuned. Click to lock it.` : `${label} is locked. Click to tune it.`
      }
      icon={tuned ? LockOpen : Lock}
      aria-pressed={!tuned}
      onClick={() => onTuned(!tuned)}
    />
  );
}

interface Props {
  readonly label: string;
  readonly help?: string;
  readonly value: Scalar | undefined;
  readonly unit: Unit;
  readonly tuned: boolean;
  readonly min?: number;
  readonly max?: number;
  onChange(value: Scalar): void;
  onTuned(on: boolean): void;
  onBound(side: 'min' | 'max', limit: number | undefined): void;
  /** Lets the number be made uncertain, in the place of the bounds unless there are further controls. */
  onUncertain?(): void;
  /** Further controls beside the bounds. */
  readonly children?: ReactNode;
}

/** One number that can be tuned: its slider, its box, its lock and its bounds. */
export function NumberRow(props: Props) {
  const { label, help, value, unit, tuned, min, max, onBound, onUncertain } = props;
  const [bounding, setBounding] = useState(false);
  const bounded = min !== undefined || max !== undefined;

  function onChange(next: Scalar) {
    if (tuned && typeof next === 'number' && (next < (min ?? next) || next > (max ?? next))) {
      setBounding(true);
      throw new InputError('That is outside its bounds.');
    }
    props.onChange(next);
  }

  const bound = (side: 'min' | 'max', words: string) => (
    <NumberInput
      bare
      label={`${label} ${words}`}
      placeholder={side === 'min' ? '−∞' : '∞'}
      unit={unit}
      value={props[side]}
      onChange={(limit) => onBound(side, limit)}
      onClear={() => onBound(side, undefined)}
    />
  );

  return (
    <>
      <div className={tuned ? 'number-row tuned' : 'number-row'}>
        <span className="caption" title={help ?? label}>
          {label}
        </span>
        {typeof value === 'number' && Number.isFinite(value) ? (
          <Slider
            label={label}
            value={value}
            min={min}
            max={max}
            onChange={(next) => orNotify(() => props.onChange(next))}
          />
        ) : (
          <span />
        )}
        <ScalarInput label={label} value={value} unit={unit} onChange={onChange} />
        <LockButton label={label} tuned={tuned} onTuned={props.onTuned} />
        {(!onUncertain || props.children) && (
          <IconButton
            label={`Bounds of ${label}`}
            icon={Brackets}
            data-marked={bounded || undefined}
            aria-expanded={bounding}
            onClick={() => setBounding(!bounding)}
          />
        )}
        {onUncertain && <UncertainButton label={label} onClick={onUncertain} />}
      </div>
      {bounding && (
        <div className="bounds">
          {bound('min', 'at least')}
          <span>≤ {label} ≤</span>
          {bound('max', 'at most')}
          {props.children}
        </div>
      )}
    </>
  );
}
