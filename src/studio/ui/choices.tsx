import { useId, type ReactNode } from 'react';

interface ToggleProps {
  readonly checked: boolean;
  onChange(checked: boolean): void;
  readonly title?: string;
  readonly children: ReactNode;
}

const toggle = (role: 'switch' | 'checkbox') =>
  function Toggle({ checked, onChange, title, children }: ToggleProps) {
    return (
      <label className={`toggle ${role}`} title={title}>
        <input
          type="checkbox"
          role={role === 'switch' ? role : undefined}
          checked={checked}
          onChange={(event) => onChange(event.target.checked)}
        />
        {children}
      </label>
    );
  };

export const Switch = toggle('switch');
export const Checkbox = toggle('checkbox');

interface ChoiceProps<T> {
  readonly label: string;
  readonly value: T | undefined;
  /** Values, or pairs of a value and its text. */
  readonly options: readonly (T | readonly [T, string])[];
  onChange(value: T): void;
}

const pairs = <T extends string>(options: ChoiceProps<T>['options']) =>
  options.map((option) => (typeof option === 'string' ? ([option, option] as const) : option));

/** A few options side by side. */
export function Segmented<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {pairs(options).map(([option, text]) => (
        <label key={option}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => onChange(option)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

export function Select<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  const known = pairs(options);
  const listed = value === undefined || known.some(([option]) => option === value);
  const all = listed ? known : [...known, [value, value] as const];
  return (
    <select
      className="input"
      aria-label={label}
      value={value}
      onChange={(event) => onChange(all[event.target.selectedIndex][0])}
    >
      {all.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}
