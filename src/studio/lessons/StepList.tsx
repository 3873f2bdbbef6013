import { Check } from 'lucide-react';
import type { Step } from '../../design/lesson';
import { goTo, type Tasks } from './tasks';

interface Props {
  readonly steps: readonly Step[];
  readonly index: number;
  readonly tasks: Tasks;
}

export function StepList({ steps, index, tasks }: Props) {
  return (
    <nav className="steps" aria-label="Steps" aria-busy={tasks.busy}>
      {steps.map(({ title, task }, k) => {
        const done = task !== undefined && tasks.value?.[k]?.passed;
        return (
          <button
            key={k}
            type="button"
            title={title}
            aria-label={`Step ${k + 1}: ${title}${done && !tasks.busy ? ', done' : ''}`}
            aria-current={k === index ? 'step' : undefined}
            data-task={task !== undefined}
            onClick={() => goTo(k)}
          >
            {k + 1}
            {done && <Check size={12} strokeWidth={3} aria-hidden />}
          </button>
        );
      })}
    </nav>
  );
}
