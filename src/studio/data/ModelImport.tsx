import { useCallback, useMemo, useState } from 'react';
import { guessPicks, KINDS, partsOf, picksFor, type Kind } from '../../io/mat/picks';
import type { Plant } from '../../io/mat/plant';
import { designAround } from '../../io/mat/plantLoop';
import { replacePlant } from '../../io/replacePlant';
import { ask } from '../engine';
import { useReply } from '../engine/sideWorker';
import { Expression } from '../math/Expression';
import { Segmented, Select } from '../ui/choices';
import { Fold, Message, Row } from '../ui/layout';
import type { Answer, FlowProps, RemoteImporter } from './connection';
import { PlantActions } from './PlantActions';
import { Refusal, Waiting } from './Waiting';

const KIND_OPTIONS = Object.entries(KINDS).map(
  ([kind, { label }]) => [kind as Kind, label] as const,
);

/** A design whose envelope, if it has one, suits the plant's own speed. */
async function designFor(plant: Plant, source: string) {
  const draft = designAround(plant, source);
  if (draft.goals[0].type !== 'step') return draft;
  return designAround(
    plant,
    source,
    await ask((engine) => engine.settlingTime(draft, 'G')).catch(() => undefined),
  );
}

function Picker({ file, connection, variables }: FlowProps & { variables: Answer<'openModel'> }) {
  const matrices = useMemo(() => variables.filter(({ usable }) => usable), [variables]);
  const others = variables.filter(({ usable }) => !usable);
  const [picks, setPicks] = useState(() => guessPicks(matrices));
  const reply = useReply(
    connection,
    useCallback((worker: RemoteImporter) => worker.plant(picks), [picks]),
  );
  const { value: shown, error } = reply;
  const plant = reply.busy ? undefined : shown;
  const { u = 1, y = 1, w = 0, z = 0 } = shown?.widths ?? {};
  const cure = others.find((variable) => variable.cure)?.cure;
  const options = matrices.map(
    ({ name, description }) => [name, `${name}  (${description})`] as const,
  );
  const required: readonly string[] = KINDS[picks.kind].required;
  return (
    <div className="stack import-model">
      <Segmented
        label="Kind of model"
        value={picks.kind}
        options={KIND_OPTIONS}
        onChange={(kind) => setPicks(picksFor(kind, matrices))}
      />
      {partsOf(picks.kind).map((part) => (
        <Row key={part} label={part}>
          <Select
            label={part}
            value={picks.parts[part] ?? ''}
            options={[['', required.includes(part) ? 'Pick a variable' : 'Zero'], ...options]}
            onChange={(name) =>
              setPicks({ ...picks, parts: { ...picks.parts, [part]: name || undefined } })
            }
          />
        </Row>
      ))}
      {error && <Refusal text={error} />}
      {shown && <p role="status">{shown.summary} It is read as a continuous-time model.</p>}
      {typeof shown?.fields.tf === 'string' && <Expression source={shown.fields.tf} digits={4} />}
      {shown?.notes.map((note) => (
        <Message key={note} tone="info">
          {note}
        </Message>
      ))}
      {cure && <Refusal tone="info" text={cure} />}
      {others.length > 0 && (
        <Fold title={`Variables that cannot be used: ${others.length}`}>
          <p className="hint">
            {others
              .slice(0, 100)
              .map(({ name, description }) => `${name} (${description})`)
              .join(', ')}
          </p>
        </Fold>
      )}
      <PlantActions
        label="Make it the plant"
        inputs={w + u}
        outputs={z + y}
        create={plant && (() => designFor(plant, file.name))}
        replace={plant && ((design, old) => replacePlant(design, old, plant.fields))}
      />
    </div>
  );
}

/** The variable picker for a MAT file or a JSON plant. */
export function ModelImport({ file, connection }: FlowProps) {
  const { value, error } = useReply(
    connection,
    useCallback((worker: RemoteImporter) => worker.openModel(file), [file]),
  );
  return value ? (
    <Picker file={file} connection={connection} variables={value} />
  ) : (
    <Waiting error={error} />
  );
}
