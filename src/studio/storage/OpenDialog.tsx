import { FolderOpen } from 'lucide-react';
import { useState } from 'react';
import type { Design } from '../../design/design';
import { signalRoles } from '../../design/roles';
import { counted } from '../../lti/inputError';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { useSaving } from './autosave';
import { autosave, downloadStored, titleOf } from './documents';
import type { Entry } from './library';
import { StoredRow } from './StoredRow';

/** Tells designs of one title apart. */
function gist(design: Design): string {
  const { blocks, lesson } = design;
  if (lesson) return lesson.draft ? 'Lesson, teacher’s copy' : 'Lesson';
  const { plant } = signalRoles(design);
  const tf = blocks.find(({ name }) => name === plant)?.tf;
  return typeof tf === 'string' ? tf : counted(blocks.length, 'block');
}

function StoredDesign({ entry, onClose }: { entry: Entry; onClose(): void }) {
  const isOpen = useSaving(({ id }) => id === entry.id);
  const { library } = autosave;

  function open() {
    const fresh = library.get(entry.id) ?? entry;
    if (fresh.design) autosave.openEntry(fresh);
    onClose();
  }

  return (
    <StoredRow
      shelf={library}
      entry={entry}
      title={entry.design ? titleOf(entry.design) : 'Unreadable design'}
      gist={entry.design && gist(entry.design)}
      isOpen={isOpen}
      onOpen={open}
      onDownload={() => downloadStored(entry)}
    />
  );
}

export default function OpenDialog({ onClose, onBrowse }: { onClose(): void; onBrowse(): void }) {
  const [entries] = useState(() => autosave.library.list());
  return (
    <Dialog title="Open" className="library" onClose={onClose}>
      <div className="inline">
        <Button look="primary" icon={FolderOpen} onClick={onBrowse}>
          Choose a file…
        </Button>
        <span className="hint">or drop one anywhere on the page.</span>
      </div>
      <h3>Your designs in this browser</h3>
      {entries.length === 0 && <p className="hint">Whatever you edit is kept here.</p>}
      <ul aria-label="Your designs">
        {entries.map((entry) => (
          <StoredDesign key={entry.id} entry={entry} onClose={onClose} />
        ))}
      </ul>
    </Dialog>
  );
}
