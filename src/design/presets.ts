import type { Goal } from '../goals/goalType';
import { round } from '../goals/measurement';
import type { Design } from './design';
import { analyze } from './report';
import { rolesOf } from './roles';

export type Preset = 'load disturbance' | 'control effort';

/** How much room a new bound leaves to the present response. */
const ROOM = 1.15;

/** A bound on the response to a load step, or on the control after a set-point step, just met now. */
export function presetGoal(design: Design, name: Preset): Goal {
  const { reference, control, output, frequency } = rolesOf(design);
  const [from, to] = name === 'load disturbance' ? [control, output] : [reference, control];
  const horizon =
    design.goals.find(({ horizon }) => typeof horizon === 'number')?.horizon ??
    round(15 / frequency);
  const within = (level: number): Goal => {
    const [upper, lower] = [[[0, level]], [[0, -level]]];
    return { name, type: 'step', from, to, horizon, upper, lower };
  };
  const peak = analyze({ ...design, goals: [within(0)] }).goals[0].value;
  return { ...within(peak > 0 && peak < Infinity ? round(ROOM * peak) : 1), hard: true };
}
