import { GraduationCap, PanelLeftClose, Pencil } from 'lucide-react';
import { useState } from 'react';
import { asDraft, stepIndex, stepsOf } from '../../design/lessonEdits';
import { useExported } from '../export/exporter';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { EMBEDDED } from '../state/modes';
import { IconButton } from '../ui/Button';
import { Segmented } from '../ui/choices';
import { HandOut } from './HandOut';
import './lesson.css';
import { StepEditor } from './StepEditor';
import { StepList } from './StepList';
import { StepView } from './StepView';
import { askTasks } from './tasks';

const FACES = ['Write', 'Preview'] as const;
type Face = (typeof FACES)[number];

/** The design's lesson, a step at a time. The teacher's copy can be written as well as read. */
export default function LessonPanel() {
  const lesson = useDesign(({ design }) => design.lesson);
  const index = useDesign(({ design }) => stepIndex(design));
  const step = useDesign(({ design }) => stepsOf(design).at(stepIndex(design)));
  const tasks = useExported(askTasks);
  const [face, setFace] = useState<Face>('Write');
  const [folded, setFolded] = useState(false);
  if (!lesson) return null;
  const writing = lesson.draft && face === 'Write';
  const editable = !lesson.draft && !lesson.locks?.length && !EMBEDDED;
  return (
    <section className="card lesson" aria-label="Lesson" data-folded={folded}>
      <header>
        {!folded && <StepList steps={lesson.steps} index={index} tasks={tasks} />}
        {!folded && editable && (
          <IconButton label="Edit the lesson" icon={Pencil} onClick={() => edit(asDraft)} />
        )}
        <IconButton
          label={folded ? 'Show the lesson' : 'Hide the lesson'}
          icon={folded ? GraduationCap : PanelLeftClose}
          onClick={() => setFolded(!folded)}
        />
      </header>
      {!folded && lesson.draft && (
        <div className="inline spread teacher-bar">
          <span>Teacher’s copy</span>
          <Segmented<Face> label="Lesson view" value={face} options={FACES} onChange={setFace} />
        </div>
      )}
      {!folded && writing && (
        <div className="lesson-body">
          <StepEditor key={index} index={index} step={step} />
          <HandOut lesson={lesson} tasks={tasks} />
        </div>
      )}
      {!folded && !writing && step && <StepView steps={lesson.steps} index={index} tasks={tasks} />}
    </section>
  );
}
