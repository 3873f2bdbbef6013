import { FORM_NAMES, FORMS, FREQUENCY_UNITS } from '../../../io/responses/choices';
import type { FrequencyUnit, ResponseChoices, Trace } from '../../../io/responses/choices';
import type { Given } from '../../../io/responses/guess';
import type { Facts } from '../../../io/responses/measuredPlant';
import { InputError } from '../../../lti/inputError';
import { Checkbox, Select } from '../../ui/choices';
import { NumberInput } from '../../ui/inputs';
import { Fold, Row } from '../../ui/layout';
import { CropChoices } from '../CropChoices';

/** A whole number from `least` to 100. */
function Count(props: { label: string; value: number; least: number; set(value: number): void }) {
  const { label, value, least, set } = props;
  function onChange(count: number) {
    if (Number.isInteger(count) && count >= least && count <= 100) return set(count);
    throw new InputError(`Type a whole number from ${least} to 100.`);
  }
  return <NumberInput label={label} value={value} onChange={onChange} />;
}

interface Props {
  readonly labels: readonly string[];
  readonly choices: ResponseChoices;
  change(given: Given): void;
}

const PARTS = ['Frequency', 'Gain', 'Phase'];
const COMPLEX_PARTS = ['Frequency', 'Real part', 'Imaginary'];

function TraceColumns({ labels, choices, change, index }: Props & { index: number }) {
  const { traces, form, inputs, outputs } = choices;
  const trace = traces[index];
  const suffix = traces.length > 1 ? ` of response ${index + 1}` : '';
  /** Taking another part's column swaps the two. */
  function assign(part: number, column: number) {
    const [a, b, c] = trace.map((k, n) => (n === part ? column : k === column ? trace[part] : k));
    change({ traces: traces.with(index, [a, b, c] satisfies Trace), inputs, outputs });
  }
  return (form === 're-im' ? COMPLEX_PARTS : PARTS).map((part, n) => (
    <Row key={part} label={part}>
      <Select
        label={`${part} column${suffix}`}
        value={String(trace[n])}
        options={labels.map((label, k) => [String(k), label] as const)}
        onChange={(text) => assign(n, Number(text))}
      />
    </Row>
  ));
}

/** How the file is read. `several` says that it holds more than one response. */
export function FileChoices({ several, ...props }: Props & { several: boolean }) {
  const { choices, change } = props;
  const { traces, outputs, inputs } = choices;
  const toggle = (name: 'lag' | 'invert' | 'merge') => ({
    checked: choices[name] ?? false,
    onChange: (on: boolean) => change({ [name]: on }),
  });
  return (
    <>
      <Row label="Unit">
        <Select
          label="Frequency unit of the file"
          value={choices.unit}
          options={Object.keys(FREQUENCY_UNITS) as FrequencyUnit[]}
          onChange={(unit) => change({ unit })}
        />
      </Row>
      <Row label="Values">
        <Select
          label="Form of the values"
          value={choices.form}
          options={FORM_NAMES.map((form) => [form, FORMS[form].label] as const)}
          onChange={(form) => change({ form })}
        />
      </Row>
      {traces.length === 1 && <TraceColumns {...props} index={0} />}
      {several && (
        <Row label="Matrix" help="Outputs × inputs. So many responses in turn fill it row by row.">
          <Count label="Outputs" value={outputs} least={1} set={(n) => change({ outputs: n })} />
          <span className="times">×</span>
          <Count label="Inputs" value={inputs} least={1} set={(n) => change({ inputs: n })} />
        </Row>
      )}
      <CropChoices
        verb="Keep"
        hint={`In ${choices.unit}. Crop what is only noise.`}
        range={choices.range}
        onChange={(range) => change({ range })}
      />
      {traces.length > 1 && (
        <Fold title={`Columns of the ${traces.length} responses`}>
          {traces.slice(0, 50).map((_, k) => (
            <div key={k} className="stack">
              <h3>Response {k + 1}</h3>
              <TraceColumns {...props} index={k} />
            </div>
          ))}
        </Fold>
      )}
      <Fold title="Corrections" open={choices.lag || choices.invert}>
        <Checkbox {...toggle('lag')}>A lag counts as positive</Checkbox>
        <Checkbox {...toggle('invert')} title="The file holds the input over the output.">
          The channels were swapped
        </Checkbox>
        {several && <Checkbox {...toggle('merge')}>Merge all into one measurement</Checkbox>}
      </Fold>
    </>
  );
}

/** The questions that the data cannot answer. */
export function PlantFacts({
  facts,
  change,
}: {
  facts: Facts;
  change(facts: Partial<Facts>): void;
}) {
  return (
    <>
      <h3>What the data cannot tell</h3>
      <Row
        label="Integrators"
        help="Poles at s = 0. The slope at the lowest frequencies suggests them."
      >
        <Count
          label="Integrators"
          value={facts.integrators}
          least={0}
          set={(integrators) => change({ integrators })}
        />
      </Row>
      <Row
        label="Unstable poles"
        help="0 for a plant that was measured in open loop. Stability is judged on this number."
      >
        <Count
          label="Unstable poles"
          value={facts.unstablePoles}
          least={0}
          set={(unstablePoles) => change({ unstablePoles })}
        />
      </Row>
      <Checkbox
        checked={facts.flip ?? false}
        title="For a measurement that includes the minus sign of the feedback."
        onChange={(flip) => change({ flip })}
      >
        Flip the sign
      </Checkbox>
    </>
  );
}
