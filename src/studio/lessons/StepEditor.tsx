import { ArrowLeft, ArrowRight, Plus, Trash2 } from 'lucide-react';
import { unlessEmpty, type Patch } from '../../design/edits';
import type { Step } from '../../design/lesson';
import { atStep, controllerButton, patchLesson, patchStep } from '../../design/lessonEdits';
import { stepsOf, taskGoals } from '../../design/lessonEdits';
import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { useNames } from '../forms/names';
import { NamesInput } from '../forms/NamesInput';
import { edit, orNotify } from '../state/actions';
import { currentDesign, useDesign } from '../state/designStore';
import { TOOLS } from '../tools';
import { Button, IconButton } from '../ui/Button';
import { Checkbox, Select } from '../ui/choices';
import { TextInput } from '../ui/inputs';
import { Fold, Row } from '../ui/layout';
import { ProseInput } from './ProseInput';

interface Props {
  readonly step: Step;
  patch(fields: Patch): void;
}

/** Replaces the steps, and shows the one at `index`. */
const rearrange = (change: (steps: readonly Step[]) => Step[], index: number) =>
  edit((design) => atStep(patchLesson(design, { steps: change(stepsOf(design)) }), index));

function StepButtons({ index }: { index: number }) {
  const count = useDesign(({ design }) => stepsOf(design).length);
  const added = Math.min(index + 1, count);
  const move = (to: number) =>
    rearrange((steps) => steps.with(index, steps[to]).with(to, steps[index]), to);
  return (
    <div className="inline step-buttons">
      <Button
        icon={Plus}
        disabled={count >= LIMITS.lessonSteps}
        onClick={() =>
          rearrange((steps) => steps.toSpliced(added, 0, { title: 'New step' }), added)
        }
      >
        Add a step
      </Button>
      <IconButton
        label="Move the step earlier"
        icon={ArrowLeft}
        disabled={index === 0}
        onClick={() => move(index - 1)}
      />
      <IconButton
        label="Move the step later"
        icon={ArrowRight}
        disabled={index >= count - 1}
        onClick={() => move(index + 1)}
      />
      <IconButton
        label="Delete the step"
        icon={Trash2}
        disabled={count < 2}
        onClick={() => rearrange((steps) => steps.toSpliced(index, 1), Math.max(index - 1, 0))}
      />
    </div>
  );
}

function TaskEditor({ step, patch }: Props) {
  const options = useNames(({ goals }) => goals.map(({ name }) => name));
  const names = step.goals?.map((goal) => (typeof goal === 'string' ? goal : goal.name));
  const frozen = step.goals?.some((goal) => typeof goal !== 'string') ?? false;
  const choose = (chosen: string[]) =>
    patch({
      goals: unlessEmpty(chosen.map((name) => step.goals?.[names?.indexOf(name) ?? -1] ?? name)),
    });
  const freeze = (on: boolean) =>
    orNotify(() => patch({ goals: on ? taskGoals(currentDesign(), step) : names }));
  return (
    <>
      <ProseInput
        label="Task"
        value={step.task ?? ''}
        placeholder="What the student must achieve"
        onChange={(task) => patch({ task })}
      />
      <Row label="Goals to meet">
        <NamesInput
          label="Goals to meet"
          value={names ?? []}
          options={options}
          none="All"
          onChange={choose}
        />
      </Row>
      <Checkbox checked={frozen} onChange={freeze}>
        Keep these limits even if the goals are moved
      </Checkbox>
      <ProseInput
        label="Hint"
        value={step.hint ?? ''}
        placeholder="Folded away until asked for"
        onChange={(hint) => patch({ hint: hint || undefined })}
      />
    </>
  );
}

function Extras({ step: { buttons = [], tool }, patch }: Props) {
  function addButton(label: string) {
    if (label.trim() === '') return;
    if (buttons.length >= LIMITS.lessonButtons) {
      throw new InputError(`A step has at most ${LIMITS.lessonButtons} buttons.`);
    }
    patch({ buttons: [...buttons, controllerButton(currentDesign(), label.trim())] });
  }
  return (
    <Fold title="Buttons and tool" open={buttons.length > 0 || tool !== undefined}>
      {buttons.map(({ label }, k) => (
        <div key={k} className="inline spread">
          {label}
          <IconButton
            label={`Remove the button ${label}`}
            icon={Trash2}
            onClick={() => patch({ buttons: unlessEmpty(buttons.toSpliced(k, 1)) })}
          />
        </div>
      ))}
      <TextInput
        label="New button"
        value=""
        placeholder="Label of a new button"
        onCommit={addButton}
      />
      <p className="hint">A button brings back the controller as it is now.</p>
      <Row label="Tool">
        <Select
          label="Tool of the step"
          value={tool ?? ''}
          options={[['', 'None'], ...TOOLS.map(({ name, title }) => [name, title] as const)]}
          onChange={(name) => patch({ tool: name || undefined })}
        />
      </Row>
    </Fold>
  );
}

export function StepEditor({ index, step }: { index: number; step?: Step }) {
  if (!step) return <StepButtons index={index} />;
  const patch = (fields: Patch) => edit((design) => patchStep(design, index, fields));
  return (
    <div className="stack">
      <span className="caption">Step title</span>
      <TextInput label="Step title" value={step.title} onCommit={(title) => patch({ title })} />
      <ProseInput
        label="Step text"
        value={step.text ?? ''}
        placeholder="Markdown, with $inline$ and $$displayed$$ mathematics"
        onChange={(text) => patch({ text: text || undefined })}
      />
      <Checkbox
        checked={step.task !== undefined}
        onChange={(on) => patch({ task: on ? 'Meet every goal.' : undefined })}
      >
        This step has a task
      </Checkbox>
      {step.task !== undefined && <TaskEditor step={step} patch={patch} />}
      <Extras step={step} patch={patch} />
      <StepButtons index={index} />
    </div>
  );
}
