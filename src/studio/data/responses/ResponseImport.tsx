import { useCallback, useMemo, useState } from 'react';
import { FREQUENCY_UNITS, type ResponseChoices } from '../../../io/responses/choices';
import { doubtsAbout } from '../../../io/responses/doubts';
import type { Given } from '../../../io/responses/guess';
import { designOnMeasurements } from '../../../io/responses/loop';
import { addMeasurements } from '../../../io/responses/measuredPlant';
import { withMeasurements, type Facts } from '../../../io/responses/measuredPlant';
import type { Measurement } from '../../../io/responses/sweeps';
import { counted } from '../../../lti/inputError';
import { likelyIntegrators } from '../../../lti/irrational/measured';
import { useReply } from '../../engine/sideWorker';
import { Button } from '../../ui/Button';
import { Message } from '../../ui/layout';
import { unit, useUnits } from '../../units';
import type { Answer, Connection, RemoteImporter } from '../connection';
import { PlantActions } from '../PlantActions';
import { FirstRows, Reading } from '../Reading';
import { Refusal, Waiting } from '../Waiting';
import { BodeChart, EntryChoice, type Trace } from './BodeChart';
import { FileChoices, PlantFacts } from './Choices';

const MOST_DRAWN = 12;
const REMEDIES = { invert: 'Swap them', lag: 'Negate the phase', flip: 'Flip it' };

interface PreviewProps extends Pick<ResponseChoices, 'unit'> {
  readonly measurements: readonly Measurement[];
  readonly facts: Facts;
  toggle(choice: keyof typeof REMEDIES): void;
}

function Preview({ measurements, facts, toggle, unit: name }: PreviewProps) {
  const units = useUnits();
  const [chosen, setEntry] = useState(0);
  const [first] = measurements;
  const { rows, cols } = first.values[0];
  const entry = Math.min(chosen, rows * cols - 1);
  const frequency = useMemo(() => {
    const size = FREQUENCY_UNITS[name];
    return unit(
      name,
      (w) => w / size,
      (shown) => shown * size,
    );
  }, [name]);
  const traces = useMemo(
    () =>
      measurements.slice(0, MOST_DRAWN).map((data, k): Trace => ({
        data,
        flip: facts.flip,
        name: data.name,
        colour: k === 0 ? 'response' : `compared-${k + 1}`,
      })),
    [measurements, facts.flip],
  );
  const doubts = useMemo(() => doubtsAbout(first, facts), [first, facts]);
  const ends = [first.frequencies[0], first.frequencies[first.frequencies.length - 1]];
  return (
    <>
      <p role="status" className="import-found">
        <strong>
          {counted(measurements.length, 'measurement')} with {counted(cols, 'input')} and{' '}
          {counted(rows, 'output')}
        </strong>
        : {first.frequencies.length} frequencies from{' '}
        {ends.map((w) => frequency.format(w)).join(' to ')}.
        {measurements.length > 1 && ' Each becomes a model.'}
      </p>
      <EntryChoice data={first} entry={entry} onChange={setEntry} />
      <BodeChart label="The response as it was read" {...{ traces, entry, units, frequency }} />
      {doubts.map(({ text, remedy }) => (
        <Message key={text} tone="warning">
          {text}{' '}
          {remedy && (
            <Button look="link" onClick={() => toggle(remedy)}>
              {REMEDIES[remedy]}
            </Button>
          )}
        </Message>
      ))}
    </>
  );
}

interface Props {
  readonly files: readonly File[];
  readonly connection: Connection;
}

function Choose({ files, connection, top }: Props & { top: Answer<'openResponses'> }) {
  const [given, setGiven] = useState<Given>({});
  const [stated, setStated] = useState<Partial<Facts>>({});
  const guess = useReply(
    connection,
    useCallback((worker: RemoteImporter) => worker.choices(given), [given]),
  );
  const choices = guess.value?.choices;
  const reading = useReply(
    connection,
    useMemo(() => choices && ((worker: RemoteImporter) => worker.responses(choices)), [choices]),
  );
  const measurements = reading.value?.measurements;
  const facts = useMemo(() => {
    const integrators = measurements ? likelyIntegrators(measurements[0]) : 0;
    return { integrators, unstablePoles: 0, ...stated };
  }, [measurements, stated]);
  if (!guess.value || !choices) return <Waiting error={guess.error} />;

  const ready = guess.busy || reading.busy ? undefined : measurements;
  const { outputs, inputs, traces } = choices;
  const remarks = reading.value && {
    skipped: reading.value.skipped,
    notes: [...guess.value.notes, ...reading.value.notes],
  };
  const toggle: PreviewProps['toggle'] = (name) =>
    name === 'flip'
      ? setStated({ ...stated, flip: !facts.flip })
      : setGiven({ ...given, [name]: !choices[name] });
  const hertz = choices.unit.endsWith('Hz');
  return (
    <div className="import-log" aria-busy={!ready && !reading.error}>
      <div className="stack import-side">
        <FileChoices
          labels={top.labels}
          choices={{ ...choices, ...given }}
          several={(reading.value?.count ?? 2) > 1}
          change={(more) => setGiven({ ...given, ...more })}
        />
        <PlantFacts facts={facts} change={(more) => setStated({ ...stated, ...more })} />
        <Reading rows={top.rows} remarks={remarks} />
        <FirstRows {...top} used={traces.flat()} />
      </div>
      <div className="import-main">
        {reading.error && <Refusal text={reading.error} />}
        {measurements && (
          <Preview measurements={measurements} facts={facts} unit={choices.unit} toggle={toggle} />
        )}
      </div>
      <PlantActions
        label={
          inputs * outputs > 1 ? 'Make it the plant and tune' : 'Make it the plant and tune a PID'
        }
        {...{ inputs, outputs }}
        create={ready && (() => designOnMeasurements(ready, facts, files[0].name, hertz))}
        replace={ready && ((design, old) => withMeasurements(design, old, ready, facts))}
        add={ready && ((design, plant) => addMeasurements(design, plant, ready, facts))}
      />
    </div>
  );
}

/** From files to a measured plant: how they are read, a preview, and the buttons that use it. */
export function ResponseImport(props: Props) {
  const { files, connection } = props;
  const { value, error } = useReply(
    connection,
    useCallback((worker: RemoteImporter) => worker.openResponses(files), [files]),
  );
  return value ? <Choose {...props} top={value} /> : <Waiting error={error} />;
}
