import { useCallback, useMemo, useState, type ReactNode } from 'react';
import type { ModelType } from '../../io/fit/forms';
import { designFor } from '../../io/fit/pidLoop';
import { missingChoice, type Choices } from '../../io/logs/series';
import { SECONDS } from '../../io/logs/timeUnits';
import { replaceWithFit } from '../../io/replacePlant';
import { useReply } from '../engine/sideWorker';
import type { Range } from '../plots/chart/scene';
import { Select } from '../ui/choices';
import { Message, Row } from '../ui/layout';
import { TIME_UNITS } from '../../design/timeUnits';
import { ColumnChoices } from './Columns';
import type { Answer, FlowProps, RemoteImporter } from './connection';
import { CropChoices } from './CropChoices';
import { LogChart } from './LogChart';
import { ModelList, ModelSummary } from './Models';
import { PlantActions } from './PlantActions';
import { FirstRows, Reading } from './Reading';
import { Refusal, Waiting } from './Waiting';

const NEEDS = {
  output: 'Choose the column that holds the plant’s output, the measurement.',
  sampleTime: 'The log has no time column. Type the sample time, the interval between its rows.',
  step: 'Choose the column that holds the plant’s input. If the log starts at a step, type the size of the step.',
};

interface TestProps extends FlowProps {
  readonly sheet: number;
  readonly preview: Answer<'preview'>;
  readonly sheetChoice: ReactNode;
}

function Test({ file, connection, sheet, preview, sheetChoice }: TestProps) {
  const [choices, setChoices] = useState<Choices>(preview.guess);
  const [range, setRange] = useState<Range>();
  const [chosen, setChosen] = useState<ModelType>();
  const missing = missingChoice(choices);
  const recording = useReply(
    connection,
    useMemo(
      () => (missing ? undefined : (worker: RemoteImporter) => worker.recording(sheet, choices)),
      [missing, sheet, choices],
    ),
  );
  const fit = useReply(
    connection,
    useMemo(
      () => (missing ? undefined : (worker: RemoteImporter) => worker.fit(sheet, choices, range)),
      [missing, sheet, choices, range],
    ),
  );
  const { models = [], warnings = [] } = fit.value ?? {};
  const model = models.find(({ type }) => type === chosen) ?? models.at(0);
  const ready = fit.busy ? undefined : model;
  const unit = recording.value?.timeUnit ?? choices.timeUnit ?? 's';
  const error = recording.error ?? fit.error;

  function onChoices(next: Choices) {
    if (next.time !== choices.time || next.sampleTime !== choices.sampleTime) setRange(undefined);
    setChosen(undefined);
    setChoices(next);
  }

  return (
    <div className="import-log" aria-busy={fit.busy}>
      <div className="stack import-side">
        {sheetChoice}
        <ColumnChoices labels={preview.labels} choices={choices} unit={unit} onChange={onChoices} />
        {recording.value && (
          <CropChoices
            verb="Fit"
            hint="Drag on the plot to crop."
            range={range}
            onChange={setRange}
          />
        )}
        <Reading rows={preview.rows} remarks={recording.value} />
        <FirstRows {...preview} used={[choices.time, choices.input, choices.output]} />
      </div>
      <div className="import-main">
        {missing && <Message tone="info">{NEEDS[missing]}</Message>}
        {recording.value && (
          <LogChart
            recording={recording.value}
            names={[choices.output, choices.input].map((k) =>
              k === undefined ? 'Step' : preview.labels[k],
            )}
            model={ready?.trace}
            others={
              ready
                ? models
                    .filter((other) => other !== ready && other.fit > ready.fit - 20)
                    .map(({ trace }) => trace)
                : []
            }
            range={range}
            onCrop={setRange}
          />
        )}
        <div className="import-results">
          {error && <Refusal text={error} />}
          {fit.busy && (
            <p className="import-waiting" role="status">
              Fitting…
            </p>
          )}
          {model && <ModelList models={models} chosen={model.type} onChange={setChosen} />}
          {model && (
            <ModelSummary model={model} unit={unit} warnings={[...model.warnings, ...warnings]} />
          )}
        </div>
      </div>
      <PlantActions
        label="Make it the plant and tune a PID"
        create={ready && (() => designFor(ready, file.name, unit))}
        replace={
          ready &&
          ((design, old) =>
            replaceWithFit(
              design,
              old,
              ready,
              SECONDS[unit] / (TIME_UNITS.get(design.timeUnit ?? 's') ?? 1),
            ))
        }
      />
    </div>
  );
}

function Sheets({ log, ...flow }: FlowProps & { log: Answer<'openLog'> }) {
  const [sheet, setSheet] = useState(log.longest);
  const { value, error, busy } = useReply(
    flow.connection,
    useCallback((worker: RemoteImporter) => worker.preview(sheet), [sheet]),
  );
  const sheetChoice = log.sheets.length > 1 && (
    <Row label="Sheet">
      <Select
        label="Sheet"
        value={log.sheets[sheet]}
        options={log.sheets}
        onChange={(name) => setSheet(log.sheets.indexOf(name))}
      />
    </Row>
  );
  if (value && !busy)
    return <Test {...flow} sheet={sheet} preview={value} sheetChoice={sheetChoice} />;
  return (
    <div className="stack">
      {sheetChoice}
      <Waiting error={error} />
    </div>
  );
}

/** From a log to a plant: the columns, the range, the fits, and the buttons that use one. */
export function LogImport({ file, connection }: FlowProps) {
  const { value, error } = useReply(
    connection,
    useCallback((worker: RemoteImporter) => worker.openLog(file), [file]),
  );
  return value ? (
    <Sheets file={file} connection={connection} log={value} />
  ) : (
    <Waiting error={error} />
  );
}
