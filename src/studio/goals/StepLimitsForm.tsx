import type { Patch } from '../../design/edits';
import { InputError } from '../../lti/inputError';
import { envelopeOfLimits, type StepLimits } from '../../views/stepLimits';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';
import { useUnits, type Unit } from '../units';

interface Props {
  readonly limits: StepLimits;
  readonly horizon: number;
  onChange(patch: Patch): void;
}

function check({ riseTime, overshoot = 0, settlingTime, band }: StepLimits): void {
  if (!(settlingTime > 0 && (riseTime ?? 1) > 0)) throw new InputError('It must be above 0.');
  if (overshoot < 0) throw new InputError('It must be 0 or more.');
  if (!(band > 0 && band < 100)) throw new InputError('It must be between 0 and 100.');
  if (riseTime !== undefined && riseTime >= settlingTime) {
    throw new InputError('The rise time must be shorter than the settling time.');
  }
}

/** Rise time, overshoot and settling time. Typing one draws the envelope anew from all of them. */
export function StepLimitsForm({ limits, horizon, onChange }: Props) {
  const { time, plain } = useUnits();
  const percent = { ...plain, symbol: '%' };

  function set(name: keyof StepLimits, value?: number) {
    const changed = { ...limits, [name]: value };
    check(changed);
    const cramped = changed.settlingTime > 0.8 * horizon;
    onChange({
      ...envelopeOfLimits(changed),
      ...(cramped && { horizon: 3 * changed.settlingTime }),
    });
  }

  const row = (name: keyof StepLimits, label: string, unit: Unit, help: string) => (
    <Row label={label} help={help}>
      <NumberInput
        label={label}
        unit={unit}
        value={limits[name]}
        placeholder="any"
        onChange={(value) => set(name, value)}
        onClear={name === 'riseTime' || name === 'overshoot' ? () => set(name) : undefined}
      />
    </Row>
  );

  return (
    <>
      {row('riseTime', 'Rise time', time, 'From the step until the response stays above 90%.')}
      {row('overshoot', 'Overshoot', percent, 'Of the final value.')}
      {row('settlingTime', 'Settling time', time, 'From the step until it stays in the band.')}
      {row('band', 'Settling band', percent, 'On either side of the final value.')}
    </>
  );
}
