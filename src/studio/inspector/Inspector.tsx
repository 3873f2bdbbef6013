import { Workflow } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Design } from '../../design/design';
import { patched } from '../../design/edits';
import { signalRoles } from '../../design/roles';
import { isUncertain } from '../../design/uncertainty';
import { hasTuning } from '../../loop/blockType';
import { DiagramPreview } from '../diagram/DiagramPreview';
import { modelNames, parameterNames, signalNames, useNames } from '../forms/names';
import { Problems } from '../forms/Problems';
import { Goals } from '../goals/Goals';
import { edit } from '../state/actions';
import { useCurrentDesign, useDesign } from '../state/designStore';
import { editDiagram, useLayout } from '../state/layoutStore';
import { Button } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { TextInput } from '../ui/inputs';
import { Fold, Section } from '../ui/layout';
import { BlockSection } from './BlockSection';
import { Models } from './Models';
import { Parameters } from './Parameters';
import { SignalRow } from './SignalRow';

const Uncertainty = lazy(() => import('../uncertainty/Uncertainty'));

/** The plant and what is tuned, with any block that is selected or at fault. */
function Blocks({ editing }: { editing: boolean }) {
  const design = useCurrentDesign();
  const { blocks } = design;
  const { selection, problems } = useDesign(
    useShallow(({ selection, problems }) => ({ selection, problems })),
  );
  const { plant, controller } = signalRoles(design);
  const selected = selection.blocks.length === 1 ? selection.blocks[0] : undefined;
  const faulty = problems.flatMap(({ place }) => place.blocks?.[0] ?? []);
  const main = [plant, controller, ...blocks.filter(hasTuning).map(({ name }) => name)];
  const first = selected !== undefined && (editing || !main.includes(selected)) ? [selected] : [];
  const names = new Set([...first, ...(editing ? [] : [...main, ...faulty])]);
  const roleOf = (name: string) =>
    plant === controller || editing
      ? undefined
      : name === plant
        ? 'Plant'
        : name === controller
          ? 'Controller'
          : undefined;
  return [...names]
    .flatMap((name) => blocks.find((block) => block.name === name) ?? [])
    .map((block) => (
      <BlockSection
        key={block.name}
        block={block}
        role={roleOf(block.name)}
        selected={block.name === selected}
      />
    ));
}

function Selected() {
  const { blocks, signal } = useDesign((state) => state.selection);
  const signals = useNames(signalNames);
  if (blocks.length === 1) return null;
  if (signal !== undefined && signals.includes(signal)) {
    return (
      <Section title={`Signal ${signal}`}>
        <SignalRow caption="Name" signal={signal} />
      </Section>
    );
  }
  return (
    <Section title="Diagram">
      <p className="hint">Select a block or a wire to edit it here.</p>
    </Section>
  );
}

const counted = (title: string, { length }: readonly unknown[]) =>
  length > 0 ? `${title} (${length})` : title;

const certainNames = (design: Design) =>
  parameterNames(design).filter((name) => !design.parameters?.[name].uncertain);

function More() {
  const [parameters, models] = [useNames(certainNames), useNames(modelNames)];
  const signals = useNames(signalNames);
  const notes = useDesign(({ design }) => design.notes);
  const used = parameters.length > 0 || models.length > 0 || Boolean(notes);
  return (
    <section className="section" aria-label="More">
      <Fold title="Parameters, models and notes" flat={used} open={used}>
        <Fold title={counted('Parameters', parameters)} open={parameters.length > 0}>
          <Parameters />
        </Fold>
        <Fold title={counted('Models', models)}>
          <Models />
        </Fold>
        <Fold title="Signals">
          {signals.map((signal, k) => (
            <SignalRow key={k} caption="Signal" signal={signal} />
          ))}
        </Fold>
        <Fold title="Notes" open={Boolean(notes)}>
          <TextInput
            multiline
            label="Notes"
            value={notes ?? ''}
            onCommit={(text) => edit((design) => patched(design, { notes: text || undefined }))}
          />
        </Fold>
      </Fold>
    </section>
  );
}

export function Inspector() {
  const editing = useLayout((state) => state.editingDiagram);
  const problems = useDesign((state) => state.problems);
  const empty = useDesign(({ design }) => design.blocks.length === 0);
  const uncertain = useDesign(({ design }) => isUncertain(design));
  const many = useDesign(
    ({ design }) => design.blocks.filter(({ type }) => type !== 'sum').length > 2,
  );
  const general = problems.filter(({ place }) => !place.blocks?.length && !place.goal);
  const editButton = (
    <Button look="link" icon={Workflow} onClick={() => editDiagram(true)}>
      Edit diagram
    </Button>
  );
  return (
    <div className="inspector">
      {editing ? (
        <Selected />
      ) : (
        <Section title="Loop" actions={editButton}>
          <ErrorBoundary part="The diagram">
            <DiagramPreview />
          </ErrorBoundary>
          {many && <p className="hint">Click a block to edit it.</p>}
        </Section>
      )}
      {general.length > 0 && !empty && (
        <div className="section">
          <Problems problems={general} />
        </div>
      )}
      <Blocks editing={editing} />
      <Goals />
      <Suspense>{uncertain && <Uncertainty />}</Suspense>
      <More />
    </div>
  );
}
