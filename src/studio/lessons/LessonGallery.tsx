import { Pencil } from 'lucide-react';
import { useState } from 'react';
import { asDraft } from '../../design/lessonEdits';
import { Cards } from '../examples/Cards';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { autosave, openLesson } from '../storage/documents';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/choices';
import { Dialog } from '../ui/Dialog';
import { COURSE } from './course';

export default function LessonGallery({ onClose }: { onClose(): void }) {
  const [adapting, setAdapting] = useState(false);
  const hasLesson = useDesign(({ design }) => design.lesson !== undefined);
  function open(id: string) {
    if (adapting) void openLesson(id, (design) => autosave.openOwn(asDraft(design)));
    else location.hash = `lesson=${id}`;
    onClose();
  }
  function write() {
    edit(asDraft);
    onClose();
  }
  return (
    <Dialog title="Lessons" className="gallery" onClose={onClose}>
      <Cards folder="lessons" entries={COURSE} onOpen={open} />
      <h3>For teachers</h3>
      <div className="inline wrap">
        {!hasLesson && (
          <Button icon={Pencil} onClick={write}>
            Write a lesson on the open design
          </Button>
        )}
        <Checkbox checked={adapting} onChange={setAdapting}>
          Open the lesson that I choose as a teacher’s copy, to adapt it
        </Checkbox>
      </div>
    </Dialog>
  );
}
