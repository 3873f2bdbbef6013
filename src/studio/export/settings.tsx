// Boxes for the settings under `view.sampling`, shared by the dialog and the bar under the plots.
import type { Design } from '../../design/design';
import { InputError } from '../../lti/inputError';
import { limitOn, samplingOf, withSampling, type Sampling } from '../../views/sampled/settings';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { Checkbox } from '../ui/choices';
import { NumberInput, numberText } from '../ui/inputs';
import { useUnits, type Unit } from '../units';
import { useExported } from './exporter';
import type { Exporter } from '../../../workers/exporter';
import type { Remote } from 'comlink';

export const change = (fields: Sampling): void => edit((design) => withSampling(design, fields));

export const useSampling = (): Sampling => samplingOf(useDesign((state) => state.design));

const outlineOf = (design: Design) => (worker: Remote<Exporter>) => worker.outline(design);

export const useOutline = () => useExported(outlineOf).value;

const ABOVE_ZERO = [(value: number) => value > 0, 'It must be above 0.'] as const;
const FROM_ZERO = [(value: number) => value >= 0, 'It cannot be negative.'] as const;
const ANY = [Number.isFinite, 'Leave it empty for no limit.'] as const;

/** What each number must satisfy. */
const RULES = {
  sampleTime: ABOVE_ZERO,
  trackingTime: ABOVE_ZERO,
  horizon: ABOVE_ZERO,
  rate: ABOVE_ZERO,
  prewarp: FROM_ZERO,
  delay: FROM_ZERO,
  step: [(value: number) => value !== 0, 'It cannot be 0.'] as const,
  min: ANY,
  max: ANY,
};

function checked(field: keyof typeof RULES, value: number): number {
  const [fits, message] = RULES[field];
  if (fits(value) && Number.isFinite(value)) return value;
  throw new InputError(fits(value) ? 'It must be finite.' : message);
}

interface SettingProps {
  readonly field: Exclude<keyof typeof RULES, 'min' | 'max' | 'rate'>;
  readonly label: string;
  readonly unit?: Unit;
  /** What holds while the box is empty. */
  readonly usual?: number | string;
}

export function Setting({ field, label, unit, usual }: SettingProps) {
  return (
    <NumberInput
      {...{ label, unit }}
      value={useSampling()[field]}
      placeholder={typeof usual === 'number' ? numberText(usual) : usual}
      onChange={(value) => change({ [field]: checked(field, value) })}
      onClear={() => change({ [field]: undefined })}
    />
  );
}

const LIMIT_NAMES = { min: 'Lower limit', max: 'Upper limit', rate: 'Rate limit' };

interface LimitProps {
  readonly field: keyof typeof LIMIT_NAMES;
  readonly outputs: readonly string[];
  readonly index: number;
}

export function Limit({ field, outputs, index }: LimitProps) {
  const [stored, { plain, time }] = [useSampling()[field], useUnits()];
  function store(value: number | null) {
    const list = outputs.map((_, k) => (k === index ? value : (limitOn(stored, k) ?? null)));
    change({ [field]: list.some((limit) => limit !== null) ? list : undefined });
  }
  return (
    <NumberInput
      label={`${LIMIT_NAMES[field]} of ${outputs[index]}`}
      unit={field === 'rate' ? { ...plain, symbol: `/${time.symbol}` } : undefined}
      value={limitOn(stored, index)}
      placeholder={field === 'rate' ? 'none' : field === 'min' ? '−∞' : '∞'}
      onChange={(value) => store(checked(field, value))}
      onClear={() => store(null)}
    />
  );
}

export function AntiWindup() {
  return (
    <Checkbox
      checked={useSampling().antiWindup !== false}
      title="Keeps the integrators from growing while an output is limited"
      onChange={(on) => change({ antiWindup: on ? undefined : false })}
    >
      Anti-windup
    </Checkbox>
  );
}
