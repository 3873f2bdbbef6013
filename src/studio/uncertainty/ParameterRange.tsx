import { X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { Parameter } from '../../design/design';
import { patchParameter } from '../../design/modelEdits';
import { withNominal } from '../../design/parameterEdits';
import { formatRange, readRange } from '../../io/rangeText';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { scenariosOf, useRun } from '../state/runStore';
import { IconButton } from '../ui/Button';
import { NumberInput, TextInput } from '../ui/inputs';
import { formatNumber } from '../units';
import ParameterName from './ParameterName';
import { moveProbe, useProbe } from './probe';

const STEPS = 200;

interface Props {
  readonly name: string;
  readonly parameter: Parameter;
}

/** Moves through a parameter's range without editing the design. Ticks mark the scenarios. */
function ProbeSlider({ name, parameter: { value, range = [value, value] } }: Props) {
  const chosen = useProbe(({ scenario }) => scenario?.point[name]);
  const scenarios = useRun(scenariosOf);
  const [low, high] = range;
  const shareOf = (at: number) => Math.min(Math.max((at - low) / (high - low), 0), 1) || 0;
  const at = formatNumber(chosen ?? value, 4);
  return (
    <div className="probe-slider" data-moved={chosen !== undefined}>
      <span>{formatNumber(low)}</span>
      <div>
        {scenarios?.map(({ point }, k) => (
          <i key={k} style={{ left: `${100 * shareOf(point[name] ?? value)}%` }} />
        ))}
        <input
          type="range"
          className="slider"
          aria-label={`${name} slider`}
          aria-valuetext={at}
          max={STEPS}
          value={Math.round(STEPS * shareOf(chosen ?? value))}
          onChange={({ target }) =>
            moveProbe({ [name]: low + (target.valueAsNumber / STEPS) * (high - low) })
          }
        />
      </div>
      <span>{formatNumber(high)}</span>
      <b aria-hidden>{chosen !== undefined && at}</b>
    </div>
  );
}

/** An uncertain parameter: its name, nominal value and range, and a slider through that range. */
export function ParameterRange({ name, parameter }: Props) {
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { past } = useDesign.getState();
    const isNew = past.length > 0 && !past.at(-1)?.parameters?.[name]?.uncertain;
    if (isNew) row.current?.scrollIntoView({ block: 'nearest' });
  }, [name]);
  const patch = (fields: Partial<Parameter>) =>
    edit((design) => patchParameter(design, name, fields));
  return (
    <div className="parameter-range" ref={row}>
      <ParameterName name={name} />
      <NumberInput
        label={`Nominal ${name}`}
        value={parameter.value}
        onChange={(value) => edit((design) => withNominal(design, name, value))}
      />
      <TextInput
        label={`Range of ${name}`}
        className="number"
        value={formatRange(parameter)}
        onCommit={(text) => patch({ range: readRange(text, parameter.value) })}
      />
      <IconButton
        label={`Make ${name} certain`}
        icon={X}
        onClick={() => patch({ uncertain: undefined })}
      />
      <ProbeSlider name={name} parameter={parameter} />
    </div>
  );
}
