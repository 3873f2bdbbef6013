import { Trash2 } from 'lucide-react';
import { lazy, Suspense } from 'react';
import {
  patchGoal,
  removeGoal,
  requireFreeName,
  unlessEmpty,
  type Patch,
} from '../../design/edits';
import { withTaskGoalRenamed } from '../../design/lesson';
import { goalType } from '../../goals';
import { GOAL_FIELDS, type Goal } from '../../goals/goalType';
import type { Field } from '../../loop/fields';
import { limitsOfEnvelope, type Envelope } from '../../views/stepLimits';
import { FieldRow } from '../forms/FieldRow';
import { channelNames, modelNames, useNames } from '../forms/names';
import { NamesInput } from '../forms/NamesInput';
import { edit, rewrite } from '../state/actions';
import { useDesign, useLocked } from '../state/designStore';
import { IconButton } from '../ui/Button';
import { Segmented, Switch } from '../ui/choices';
import { TextInput } from '../ui/inputs';
import { Fold, Lockable, Row } from '../ui/layout';
import { StepLimitsForm } from './StepLimitsForm';

const GoalHelp = lazy(() => import('../help/GoalHelp'));

const PRIORITIES = [
  ['soft', 'Soft'],
  ['hard', 'Hard'],
] as const;

function rename(from: string, to: string): void {
  const { design, select } = useDesign.getState();
  if (to === from) return;
  requireFreeName(to, design.goals);
  rewrite((current) => withTaskGoalRenamed(patchGoal(current, from, { name: to }), from, to));
  select({ goal: to });
}

/** The form of any goal, which follows from the descriptions of its fields. */
export function GoalForm({ goal }: { goal: Goal }) {
  const type = goalType(goal);
  const [models, signals] = [useNames(modelNames), useNames(channelNames)];
  const locked = useLocked('goals');
  const patch = (fields: Patch) => edit((design) => patchGoal(design, goal.name, fields));
  const limits = goal.type === 'step' ? limitsOfEnvelope(goal as Envelope) : undefined;

  const rows = (chosen: (field: Field, name: string) => boolean) =>
    Object.entries(type.fields)
      .filter(([name, field]) => chosen(field, name))
      .map(([name, field]) => (
        <FieldRow
          key={name}
          field={field}
          value={goal[name]}
          horizon={typeof goal.horizon === 'number' ? goal.horizon : undefined}
          onChange={(value) => patch({ [name]: value })}
        />
      ));
  const isCorners = ({ kind }: Field) => kind === 'envelope' && limits !== undefined;
  const isFolded = ({ advanced }: Field, name: string) =>
    Boolean(advanced) && goal[name] === undefined;
  const names = (name: 'models' | 'open', options: string[], none: string) => (
    <Row label={GOAL_FIELDS[name].label} help={GOAL_FIELDS[name].help}>
      <NamesInput
        label={GOAL_FIELDS[name].label}
        value={goal[name] ?? []}
        options={options}
        none={none}
        onChange={(chosen) => patch({ [name]: unlessEmpty(chosen) })}
      />
    </Row>
  );

  return (
    <div className="stack goal-form">
      <p className="hint">{type.summary}</p>
      <Fold title="How to use this goal">
        <Suspense>
          <GoalHelp type={goal.type} />
        </Suspense>
      </Fold>
      <Lockable locked={locked}>
        {limits && (
          <StepLimitsForm limits={limits} horizon={Number(goal.horizon)} onChange={patch} />
        )}
        {rows((field, name) => !isCorners(field) && !isFolded(field, name))}
        {limits && <Fold title="Corners">{rows(isCorners)}</Fold>}
        <Fold title="More settings" open={Boolean(goal.models ?? goal.open)}>
          <Row label="Name">
            <TextInput
              label="Goal name"
              value={goal.name}
              onCommit={(to) => rename(goal.name, to.trim())}
            />
          </Row>
          {(models.length > 0 || goal.models) && names('models', models, 'All')}
          {names('open', signals, 'None')}
          {rows(isFolded)}
        </Fold>
        <div className="inline spread">
          <span title="Hard goals are met first. The worst soft goal is then made as good as it can be.">
            <Segmented
              label="Priority"
              value={goal.hard ? 'hard' : 'soft'}
              options={PRIORITIES}
              onChange={(priority) => patch({ hard: priority === 'hard' || undefined })}
            />
          </span>
          <Switch checked={!goal.off} onChange={(on) => patch({ off: !on || undefined })}>
            On
          </Switch>
          <IconButton
            label={`Remove the goal ${goal.name}`}
            icon={Trash2}
            onClick={() => edit((design) => removeGoal(design, goal.name))}
          />
        </div>
      </Lockable>
    </div>
  );
}
