import { Fragment } from 'react';
import type { Answer } from '../../../workers/exporter';
import { METHOD_NAMES, METHODS } from '../../views/sampled/settings';
import { useDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { Checkbox, Select } from '../ui/choices';
import { Fold, Row } from '../ui/layout';
import { useUnits } from '../units';
import { AntiWindup, change, Limit, Setting, useOutline, useSampling } from './settings';

function Blocks({ chosen }: { chosen: readonly string[] }) {
  const blocks = useDesign(({ design }) => design.blocks);
  const stored = useSampling().block;
  const present = stored ?? chosen;
  function toggle(name: string, on: boolean) {
    const block = on ? [...present, name] : present.filter((other) => other !== name);
    if (block.length > 0) change({ block });
  }
  return (
    <Fold title={`Blocks in the code: ${present.join(', ')}`}>
      <div className="block-choices">
        {blocks.map(({ name }) => (
          <Checkbox key={name} checked={present.includes(name)} onChange={(on) => toggle(name, on)}>
            {name}
          </Checkbox>
        ))}
      </div>
      {stored && (
        <Button look="link" onClick={() => change({ block: undefined })}>
          Choose them automatically
        </Button>
      )}
    </Fold>
  );
}

/** How the controller is sampled and limited, and what is simulated. */
export function SamplingForm({ answer }: { answer?: Answer<'code'> }) {
  const [sampling, units, outline] = [useSampling(), useUnits(), useOutline()];
  const { method = 'tustin' } = sampling;
  const { defaults, step, assessment } = answer ?? {};
  const { outputs = [], points = [] } = outline ?? {};
  return (
    <div className="stack sampling-form">
      <h3>Sampling</h3>
      <Row
        label="Sample time"
        help="Empty: the suggested one, at which the peak sensitivity grows by at most 10%."
      >
        <Setting
          field="sampleTime"
          label="Sample time"
          unit={units.time}
          usual={defaults && `${defaults.sampleTime} (suggested)`}
        />
      </Row>
      <Row label="Method">
        <Select
          label="Method"
          value={method}
          options={METHODS.map((m) => [m, METHOD_NAMES[m]] as const)}
          onChange={(chosen) => change({ method: chosen })}
        />
      </Row>
      {method === 'tustin' && (
        <Row
          label="Prewarp at"
          help={`The frequency at which the code is exact, such as that of a notch${defaults ? `, or the crossover at ${units.frequency.format(defaults.crossover)}` : ''}.`}
        >
          <Setting
            field="prewarp"
            label="Prewarping frequency"
            unit={units.frequency}
            usual="none"
          />
        </Row>
      )}
      <Row
        label="Delay"
        help="The time from reading the inputs to writing the outputs. It is assumed in the checks, not added to the code."
      >
        <Setting field="delay" label="Computation delay" unit={units.time} usual={0} />
      </Row>
      {outline && <Blocks chosen={outline.blocks} />}
      <h3>Output limits</h3>
      {outputs.map((name, index) => (
        <Fragment key={name}>
          <Row label={`Range of ${name}`}>
            <Limit field="min" {...{ outputs, index }} />
            <Limit field="max" {...{ outputs, index }} />
          </Row>
          <Row label={`Rate of ${name}`}>
            <Limit field="rate" {...{ outputs, index }} />
          </Row>
        </Fragment>
      ))}
      <AntiWindup />
      <Row label="Tracking time" help="How fast the integrators follow a limited or manual output.">
        <Setting
          field="trackingTime"
          label="Tracking time"
          unit={units.time}
          usual={defaults?.trackingTime}
        />
      </Row>
      <h3>Check</h3>
      {step && (
        <Row label="Step at">
          <Select
            label="Step at"
            value={step.from}
            options={step.entries.map(
              (name) => [name, outputs.includes(name) ? `${name} (load)` : name] as const,
            )}
            onChange={(from) => change({ from })}
          />
        </Row>
      )}
      <Row label="Size and time">
        <Setting field="step" label="Step size" usual={1} />
        <Setting
          field="horizon"
          label="Simulated time"
          unit={units.time}
          usual={step && Number(step.horizon.toPrecision(3))}
        />
      </Row>
      {points.length > 2 && (
        <Row label="Margins at">
          <Select
            label="Margins at"
            value={assessment?.margins?.at}
            options={points}
            onChange={(at) => change({ at })}
          />
        </Row>
      )}
    </div>
  );
}
