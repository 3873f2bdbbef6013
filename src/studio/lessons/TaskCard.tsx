import { CircleCheck, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Step } from '../../design/lesson';
import { goalType } from '../../goals';
import type { Judgement, TaskResult } from '../../views/tasks';
import { goalFigures } from '../goals/goalFigures';
import { Prose } from '../math/Prose';
import { Evidence } from '../ui/Evidence';
import { Fold, Message } from '../ui/layout';
import { useUnits } from '../units';
import type { Tasks } from './tasks';

function Line({ met, children }: { met: boolean; children: ReactNode }) {
  const Icon = met ? CircleCheck : CircleX;
  return (
    <li data-met={met}>
      <Icon size={15} role="img" aria-label={met ? 'Met' : 'Not met'} />
      <span>{children}</span>
    </li>
  );
}

function Checks({ stable, searched, goals }: Judgement) {
  const units = useUnits();
  const where = searched ? ' in every case tried' : '';
  return (
    <ul className="checks">
      <Line met={stable}>
        {stable ? `Stable${where}` : searched ? 'An unstable case exists' : 'Unstable'}{' '}
        {searched && <Evidence kind="found" />}
      </Line>
      {goals.map(({ goal, found }, k) => (
        <Line key={k} met={stable && found.met !== false}>
          {goal.name}
          {stable && <small>{goalFigures(found, goalType(goal).reading(goal), units)}</small>}
        </Line>
      ))}
    </ul>
  );
}

interface Props {
  readonly step: Step;
  readonly result?: TaskResult;
  readonly tasks: Tasks;
}

export function TaskCard({ step, result, tasks: { busy, error } }: Props) {
  const problem = error ?? (result && 'problem' in result ? result.problem : undefined);
  const verdict = busy ? 'Checking…' : result?.passed ? 'Done' : 'Not yet';
  return (
    <section className="stack task" aria-label="Task" aria-busy={busy} data-done={result?.passed}>
      <header>
        <h3>Task</h3>
        <strong role="status">{verdict}</strong>
      </header>
      <Prose text={step.task ?? ''} />
      {problem && <Message tone="warning">{problem}</Message>}
      {result && 'goals' in result && <Checks {...result} />}
      {step.hint && (
        <Fold title="Hint">
          <Prose text={step.hint} />
        </Fold>
      )}
    </section>
  );
}
