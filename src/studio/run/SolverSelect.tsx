import { SOLVERS, solverNamed, type Obstacles, type SolverName } from '../../solvers';

interface Props {
  readonly label: string;
  readonly value: SolverName | undefined;
  readonly obstacles: Obstacles | undefined;
  onChange(name: SolverName): void;
}

/** The solvers, of which those that do not apply cannot be chosen. */
export function SolverSelect({ label, value, obstacles, onChange }: Props) {
  return (
    <select
      className="input"
      aria-label={label}
      value={solverNamed(value).name}
      onChange={({ target }) => onChange(SOLVERS[target.selectedIndex].name)}
    >
      {SOLVERS.map(({ name, label: text, summary }) => (
        <option
          key={name}
          value={name}
          disabled={Boolean(obstacles?.[name])}
          title={obstacles?.[name] ?? summary}
        >
          {text}
        </option>
      ))}
    </select>
  );
}
