import { ChevronDown } from 'lucide-react';
import { Menu, MenuItem } from '../ui/Menu';

interface Props {
  readonly label: string;
  readonly value: readonly string[];
  readonly options: readonly string[];
  /** What an empty list means. Without it, the last name cannot be removed. */
  readonly none?: string;
  onChange(names: string[]): void;
}

/** Picks names from a list, in the order in which they are ticked. */
export function NamesInput({ label, value, options, none, onChange }: Props) {
  const toggle = (name: string) =>
    onChange(value.includes(name) ? value.filter((other) => other !== name) : [...value, name]);
  const trigger = (
    <button type="button" className="input picker" aria-label={label}>
      <span>{value.join(', ') || none}</span>
      <ChevronDown size={13} aria-hidden />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      {[...new Set([...options, ...value])].map((name) => (
        <MenuItem
          key={name}
          checked={value.includes(name)}
          disabled={!none && value.length === 1 && value[0] === name}
          onSelect={() => toggle(name)}
        >
          {name}
        </MenuItem>
      ))}
    </Menu>
  );
}
