import { Crosshair } from 'lucide-react';
import { goalType } from '../../goals';
import { goalFigures } from '../goals/goalFigures';
import { useDesign } from '../state/designStore';
import { openTool } from '../state/layoutStore';
import { useRun } from '../state/runStore';
import { Button } from '../ui/Button';
import { Section } from '../ui/layout';
import { useUnits } from '../units';
import { ParameterRange } from './ParameterRange';
import { moveProbeTo, useProbe, useProbing } from './probe';
import './uncertainty.css';

/** How the loop stands at the point that the sliders choose. */
function AtSliders() {
  const { scenario, probed } = useProbe();
  const goals = useRun(({ shown }) => shown?.goals);
  const units = useUnits();
  if (!scenario || !probed) return null;
  const report = 'report' in probed ? probed.report : undefined;
  return (
    <div className="at-sliders" role="group" aria-label="At the sliders">
      <p className="inline spread">
        <strong data-bad={!report?.stable}>
          {!report ? 'No loop' : report.stable ? 'Stable' : 'Unstable'} at the sliders
          {scenario.model !== undefined && `, in ${scenario.model}`}
        </strong>
        <Button look="link" onClick={() => moveProbeTo(undefined)}>
          Back to nominal
        </Button>
      </p>
      {'problem' in probed && <p>{probed.problem}</p>}
      {report?.stable &&
        report.goals.map((found) => {
          const goal = goals?.find(({ name }) => name === found.name);
          return (
            <p key={found.name} data-bad={found.met === false}>
              {found.name}: {goal && goalFigures(found, goalType(goal).reading(goal), units)}
            </p>
          );
        })}
    </div>
  );
}

/** The inspector's section on what is uncertain. */
export default function Uncertainty() {
  useProbing();
  const { parameters = {}, blocks } = useDesign(({ design }) => design);
  const uncertain = Object.entries(parameters).filter(([, parameter]) => parameter.uncertain);
  const details = (
    <Button look="link" icon={Crosshair} onClick={() => openTool('worst-case')}>
      Explore
    </Button>
  );
  return (
    <Section title="Uncertainty" actions={details}>
      {uncertain.map(([name, parameter], k) => (
        <ParameterRange key={k} name={name} parameter={parameter} />
      ))}
      {blocks
        .filter(({ type }) => type === 'unmodelled')
        .map(({ name }) => (
          <p key={name} className="hint">
            <Button look="link" onClick={() => useDesign.getState().select({ blocks: [name] })}>
              {name}
            </Button>{' '}
            stands for any stable dynamics within its weight.
          </p>
        ))}
      <AtSliders />
    </Section>
  );
}
