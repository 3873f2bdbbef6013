import { ArrowLeft, ArrowRight, Link, Wrench } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { patched } from '../../design/edits';
import type { LessonButton, Step } from '../../design/lesson';
import { pressed } from '../../design/lessonEdits';
import { Prose } from '../math/Prose';
import { edit, orNotify } from '../state/actions';
import { useDesign } from '../state/designStore';
import { openDialog, openTool, useLayout } from '../state/layoutStore';
import { EMBEDDED } from '../state/modes';
import { share } from '../storage/documents';
import { TOOLS } from '../tools';
import { Button } from '../ui/Button';
import { TextInput } from '../ui/inputs';
import { Knobs } from './Knobs';
import { TaskCard } from './TaskCard';
import { allDone, goTo, type Tasks } from './tasks';

/** A button that sets the controller means those numbers, so live tuning must not replace them. */
const press = (button: LessonButton) =>
  orNotify(() => edit((design) => pressed(design, button), !button.goals));

function Actions({ step: { buttons = [], tool } }: { step: Step }) {
  const closed = useLayout((state) =>
    TOOLS.find(({ name }) => name === tool && name !== state.tool),
  );
  if (buttons.length === 0 && !closed) return null;
  return (
    <div className="lesson-buttons" role="group" aria-label="Try it">
      {buttons.map((button, k) => (
        <Button key={k} onClick={() => press(button)}>
          {button.label}
        </Button>
      ))}
      {closed && (
        <Button icon={Wrench} onClick={() => openTool(closed.name)}>
          Open {closed.title}
        </Button>
      )}
    </div>
  );
}

function HandIn({ tasks }: { tasks: Tasks }) {
  const student = useDesign(({ design }) => design.view?.student);
  const sign = (name: string) =>
    edit((design) => ({
      ...design,
      view: patched(design.view ?? {}, { student: name.trim() || undefined }),
    }));
  return (
    <section className="stack hand-in" aria-label="Hand in" aria-busy={tasks.busy}>
      <p className={allDone(tasks) ? 'finished' : 'hint'} role="status">
        {allDone(tasks)
          ? 'Lesson complete: this controller does every task.'
          : 'The lesson is complete when one controller does every task.'}
      </p>
      <div className="inline">
        <TextInput
          label="Your name"
          placeholder="Your name"
          value={typeof student === 'string' ? student : ''}
          onCommit={sign}
        />
        <Button icon={Link} onClick={share}>
          Copy my answer
        </Button>
      </div>
    </section>
  );
}

interface Props {
  readonly steps: readonly Step[];
  readonly index: number;
  readonly tasks: Tasks;
}

export function StepView({ steps, index, tasks }: Props) {
  const step = steps[index];
  const last = index === steps.length - 1;
  const { tool } = step;
  useEffect(() => {
    if (tool === undefined) return;
    openTool(tool);
    return () => openTool(undefined);
  }, [tool]);
  const title = useRef<HTMLHeadingElement>(null);
  // On a phone, Next is a screen or more below the start of the text.
  useEffect(() => {
    if (scrollY > 0) title.current?.scrollIntoView();
  }, [index]);
  return (
    <>
      <div key={index} className="lesson-body" tabIndex={0} role="group" aria-label={step.title}>
        <h2 ref={title}>{step.title}</h2>
        {step.text && <Prose text={step.text} />}
        <Actions step={step} />
        <Knobs />
        {step.task !== undefined && (
          <TaskCard step={step} result={tasks.value?.[index]} tasks={tasks} />
        )}
        {last && steps.some(({ task }) => task !== undefined) && <HandIn tasks={tasks} />}
      </div>
      <footer>
        <Button
          look="quiet"
          icon={ArrowLeft}
          disabled={index === 0}
          onClick={() => goTo(index - 1)}
        >
          Back
        </Button>
        {!(last && EMBEDDED) && (
          <Button
            look={last ? 'quiet' : 'primary'}
            onClick={() => (last ? openDialog('lessons') : goTo(index + 1))}
          >
            {last ? 'More lessons' : 'Next'}
            <ArrowRight size={15} aria-hidden />
          </Button>
        )}
      </footer>
    </>
  );
}
