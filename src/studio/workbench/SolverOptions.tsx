import { CHOICES, readOptions, STRICTNESS, type SheetOptions } from '../../io/workbench/sheet';
import { Select } from '../ui/choices';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';
import { edit } from './documents';

const WORDS: Readonly<Record<string, string>> = {
  auto: 'Automatic',
  'interior-point': 'Interior point',
  pennon: 'PENNON',
  'spectral-al': 'Spectral augmented Lagrangian',
  'line-search': 'Shifted Newton with a line search',
  'trust-region': 'Trust region',
  cholesky: 'Cholesky',
  cg: 'Conjugate gradients',
  'cg-lbfgs': 'Conjugate gradients with BFGS',
  hybrid: 'Hybrid',
};

export const wordFor = (choice: string): string => WORDS[choice] ?? choice;

interface Props {
  readonly options: SheetOptions;
}

const set = (options: SheetOptions, name: keyof SheetOptions, value: unknown) =>
  edit({ options: readOptions({ ...options, [name]: value === 'auto' ? undefined : value }) });

export function Choice({
  options,
  name,
  label,
}: Props & { name: keyof typeof CHOICES; label: string }) {
  return (
    <Select<string>
      label={label}
      value={options[name] ?? 'auto'}
      options={CHOICES[name].map((choice) => [choice, wordFor(choice)] as const)}
      onChange={(value) => set(options, name, value)}
    />
  );
}

const NUMBERS = [
  ['tolerance', 'Tolerance', '1e-7', 'The relative error at which the solver stops.'],
  ['maxIterations', 'Most steps', 'automatic', 'The most Newton steps.'],
  ['strictness', 'Strict gap', STRICTNESS.toExponential(), 'A < B is solved as A + gap·I ⪯ B.'],
] as const;

export function SolverOptions({ options }: Props) {
  return (
    <div className="options" role="group" aria-label="Options">
      {NUMBERS.map(([name, label, usual, help]) => (
        <Row key={name} label={label} help={help}>
          <NumberInput
            label={label}
            value={options[name]}
            placeholder={usual}
            onChange={(value) => set(options, name, value)}
            onClear={() => set(options, name, undefined)}
          />
        </Row>
      ))}
      {options.solver !== 'interior-point' && (
        <>
          <Row label="Inner method" help="How an augmented Lagrangian is minimised.">
            <Choice options={options} name="newton" label="Inner method" />
          </Row>
          <Row label="Linear solver" help="How its Newton equations are solved.">
            <Choice options={options} name="linearSolver" label="Linear solver" />
          </Row>
        </>
      )}
    </div>
  );
}
