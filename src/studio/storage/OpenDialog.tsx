import { Download, FolderOpen, Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import type { Design } from '../../design/design';
import { signalRoles } from '../../design/roles';
import { counted } from '../../lti/inputError';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { useSaving } from './autosave';
import { autosave, downloadStored, titleOf } from './documents';
import type { Entry } from './library';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Tells designs of one title apart. */
function gist(design: Design): string {
  const { blocks } = design;
  const { plant } = signalRoles(design);
  const tf = blocks.find(({ name }) => name === plant)?.tf;
  return typeof tf === 'string' ? tf : counted(blocks.length, 'block');
}

function StoredDesign({ entry, onClose }: { entry: Entry; onClose(): void }) {
  const [deleted, setDeleted] = useState(false);
  const isOpen = useSaving(({ id }) => id === entry.id);
  const { library } = autosave;
  const title = entry.design ? titleOf(entry.design) : 'Unreadable design';
  const saved = new Date(entry.saved);
  const state = library.unsaved.has(entry.id) ? 'Not stored' : isOpen && 'Open now';

  function open() {
    const fresh = library.get(entry.id) ?? entry;
    if (fresh.design) autosave.openEntry(fresh);
    onClose();
  }

  function toggleDeleted() {
    if (deleted) library.put(entry.id, entry.text);
    else library.remove(entry.id);
    setDeleted(!deleted);
  }

  return (
    <li className={deleted ? 'deleted' : undefined}>
      <button type="button" disabled={deleted || !entry.design} onClick={open}>
        <strong>{title}</strong>
        <small>{state || (saved.getTime() > 0 && WHEN.format(saved))}</small>
        <span>{entry.design ? gist(entry.design) : entry.problem}</span>
      </button>
      {!entry.design && (
        <IconButton
          label={`Download ${title}`}
          icon={Download}
          onClick={() => downloadStored(entry)}
        />
      )}
      <IconButton
        label={`${deleted ? 'Restore' : 'Delete'} ${title}`}
        icon={deleted ? Undo2 : Trash2}
        disabled={isOpen}
        onClick={toggleDeleted}
      />
    </li>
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
