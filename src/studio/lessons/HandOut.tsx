import { Link, QrCode } from 'lucide-react';
import type { Design } from '../../design/design';
import { patched, unlessEmpty } from '../../design/edits';
import { controllerNames, LOCKS, type Lesson, type Lock } from '../../design/lesson';
import { patchLesson } from '../../design/lessonEdits';
import { useNames } from '../forms/names';
import { NamesInput } from '../forms/NamesInput';
import { edit } from '../state/actions';
import { openDialog } from '../state/layoutStore';
import { share } from '../storage/documents';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/choices';
import { Message, Row } from '../ui/layout';
import { allDone, type Tasks } from './tasks';

const LABELS = { plant: 'Lock the plant', goals: 'Lock the goals', tune: 'Lock the Tune button' };

const partNames = ({ blocks, parameters = {} }: Design) => [
  ...blocks.filter(({ type }) => type !== 'sum').map(({ name }) => name),
  ...Object.keys(parameters),
];

/** What students may change, and the ways to give them the lesson. */
export function HandOut({ lesson: { locks = [] }, tasks }: { lesson: Lesson; tasks: Tasks }) {
  const [controller, parts] = [useNames(controllerNames), useNames(partNames)];
  const setLock = (lock: Lock, on: boolean) => {
    const chosen = LOCKS.filter((each) => (each === lock ? on : locks.includes(each)));
    edit((design) => patchLesson(design, { locks: unlessEmpty(chosen) }));
  };
  return (
    <section className="stack hand-out" aria-label="For students">
      <h3>For students</h3>
      {LOCKS.map((lock) => (
        <Checkbox key={lock} checked={locks.includes(lock)} onChange={(on) => setLock(lock, on)}>
          {LABELS[lock]}
        </Checkbox>
      ))}
      <Row
        label="They design"
        help="Only these are taken from an answer. Whatever is tuned is among them."
      >
        <NamesInput
          label="Students design"
          value={controller}
          options={parts}
          onChange={(names) => edit((design) => patchLesson(design, { controller: names }))}
        />
      </Row>
      {allDone(tasks) && (
        <Message tone="warning">
          The present controller already does every task, and students start from it. Set worse
          gains before you share.
        </Message>
      )}
      <div className="lesson-buttons">
        <Button look="primary" icon={Link} onClick={share}>
          Copy the students’ link
        </Button>
        <Button icon={QrCode} onClick={() => openDialog('share')}>
          QR code…
        </Button>
      </div>
      <p className="hint">
        Locks apply in the link, not here. Save this copy to edit it later and to mark answers.
      </p>
      <Button look="link" onClick={() => edit((design) => patched(design, { lesson: undefined }))}>
        Remove the lesson from this design
      </Button>
    </section>
  );
}
