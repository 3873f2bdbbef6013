import { Plus } from 'lucide-react';
import { addGoal } from '../../design/edits';
import type { Preset } from '../../design/presets';
import { GOAL_TYPES } from '../../goals';
import type { Goal, GoalType } from '../../goals/goalType';
import { InputError } from '../../lti/inputError';
import { ask } from '../engine';
import { edit, orNotify } from '../state/actions';
import { currentDesign, useDesign, useLocked } from '../state/designStore';
import { Button } from '../ui/Button';
import { LockTag, Section } from '../ui/layout';
import { Menu, MenuGroup, MenuItem } from '../ui/Menu';
import { GoalItem } from './GoalItem';

const PRESETS: readonly (readonly [Preset, string, string])[] = [
  [
    'load disturbance',
    'Load-disturbance bound',
    'How far a step at the plant input may move the output.',
  ],
  [
    'control effort',
    'Control-effort bound',
    'How large the control may be after a set-point step.',
  ],
];

const GROUPS = [...new Set(GOAL_TYPES.map(({ group }) => group))];

/** Adds a goal, and opens it. */
export function addAndSelect(goal: Goal): void {
  edit((design) => addGoal(design, goal));
  const { design, select } = useDesign.getState();
  select({ goal: design.goals.at(-1)?.name });
}

async function addOfType(type: GoalType): Promise<void> {
  const roles = await ask((engine) => engine.roles(currentDesign()));
  if ([roles.reference, roles.output, roles.control].some(({ length }) => length === 0)) {
    throw new InputError('A goal speaks of signals. Draw the loop first.');
  }
  const name = type.label.replace(/^\p{Lu}(?=\p{Ll})(?!ankel)/u, (first) => first.toLowerCase());
  addAndSelect({ name, type: type.type, ...type.create(roles) });
}

const addPreset = async (preset: Preset) =>
  addAndSelect(await ask((engine) => engine.preset(currentDesign(), preset)));

function AddGoal() {
  const blocks = useDesign(({ design }) => design.blocks);
  const offered = GOAL_TYPES.filter((type) => type.suits?.(blocks) ?? true);
  return (
    <Menu
      wide
      beside
      trigger={
        <Button look="link" icon={Plus}>
          Add goal
        </Button>
      }
    >
      <MenuGroup title="Quick bounds">
        {PRESETS.map(([preset, label, hint]) => (
          <MenuItem key={preset} hint={hint} onSelect={() => orNotify(() => addPreset(preset))}>
            {label}
          </MenuItem>
        ))}
      </MenuGroup>
      {GROUPS.map((group) => (
        <MenuGroup key={group} title={group}>
          {offered
            .filter((type) => type.group === group)
            .map((type) => (
              <MenuItem
                key={type.type}
                hint={type.summary}
                onSelect={() => orNotify(() => addOfType(type))}
              >
                {type.label}
              </MenuItem>
            ))}
        </MenuGroup>
      ))}
    </Menu>
  );
}

export function Goals() {
  const goals = useDesign(({ design }) => design.goals);
  const locked = useLocked('goals');
  return (
    <Section title="Goals" actions={locked ? <LockTag /> : <AddGoal />}>
      {goals.length === 0 && <p className="hint">Add a goal, and the controller is tuned to it.</p>}
      <ul className="goals">
        {goals.map((goal, k) => (
          <GoalItem key={k} goal={goal} />
        ))}
      </ul>
    </Section>
  );
}
