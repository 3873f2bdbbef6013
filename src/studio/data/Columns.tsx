import type { Roles } from '../../io/logs/guess';
import type { Choices } from '../../io/logs/series';
import { SECONDS, type TimeUnit } from '../../io/logs/timeUnits';
import { InputError } from '../../lti/inputError';
import { Select } from '../ui/choices';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';

const ROLES = {
  time: { label: 'Time', none: 'None: by sample time', help: undefined },
  input: {
    label: 'Input',
    none: 'None: a step at the start',
    help: 'What drives the plant: the controller output, a valve, a heater.',
  },
  output: {
    label: 'Output',
    none: 'Choose a column',
    help: 'What is measured: the process value.',
  },
} as const;

const ROLE_NAMES = Object.keys(ROLES) as (keyof Roles)[];

interface Props {
  readonly labels: readonly string[];
  readonly choices: Choices;
  readonly unit: TimeUnit;
  onChange(choices: Choices): void;
}

export function ColumnChoices({ labels, choices, unit, onChange }: Props) {
  const change = (patch: Choices) => onChange({ ...choices, ...patch });

  /** Taking another role's column swaps the two. */
  function assign(role: keyof Roles, text: string) {
    const column = text === '' ? undefined : Number(text);
    const holder = ROLE_NAMES.find((other) => column !== undefined && choices[other] === column);
    change({
      ...(holder && { [holder]: choices[role] }),
      [role]: column,
      ...(role === 'time' && { timeUnit: undefined }),
    });
  }

  function setSampleTime(sampleTime: number) {
    if (sampleTime <= 0) throw new InputError('Type a time above 0.');
    change({ sampleTime });
  }

  const columnRow = (role: keyof Roles) => (
    <Row label={ROLES[role].label} help={ROLES[role].help}>
      <Select
        label={`${ROLES[role].label} column`}
        value={String(choices[role] ?? '')}
        options={[...labels.map((label, k) => [String(k), label] as const), ['', ROLES[role].none]]}
        onChange={(text) => assign(role, text)}
      />
    </Row>
  );

  return (
    <>
      {columnRow('time')}
      {choices.time === undefined && (
        <Row label="Sample time">
          <NumberInput
            label="Sample time"
            value={choices.sampleTime}
            placeholder="Needed"
            onChange={setSampleTime}
          />
        </Row>
      )}
      <Row label="Time unit">
        <Select
          label="Time unit of the log"
          value={unit}
          options={Object.keys(SECONDS) as TimeUnit[]}
          onChange={(timeUnit) => change({ timeUnit })}
        />
      </Row>
      {columnRow('input')}
      {choices.input === undefined && (
        <Row label="Step size">
          <NumberInput
            label="Step size"
            value={choices.step}
            placeholder="Needed"
            onChange={(step) => change({ step })}
          />
        </Row>
      )}
      {columnRow('output')}
    </>
  );
}
