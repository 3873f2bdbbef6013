import { FolderOpen } from 'lucide-react';
import { useRef, useState } from 'react';
import { StoredRow } from '../storage/StoredRow';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import type { Stored } from './desk';
import { desk, download, leaveLink, openFile, titleOf, useDesk } from './documents';

const gist = ({ sheet }: Stored) => /^\s*m(in|ax)imi[sz]e\b.{0,80}/m.exec(sheet?.text ?? '')?.[0];

export function OpenDialog({ onClose }: { onClose(): void }) {
  const [entries] = useState(() => desk.list());
  const openId = useDesk(({ id }) => id);
  const picker = useRef<HTMLInputElement>(null);

  function open(entry: Stored) {
    leaveLink();
    desk.openStored(desk.list().find(({ id, sheet }) => sheet && id === entry.id) ?? entry);
    onClose();
  }

  function pick(file?: File) {
    onClose();
    if (file) void openFile(file);
  }

  return (
    <Dialog title="Open a problem" className="library" onClose={onClose}>
      <div className="inline">
        <Button look="primary" icon={FolderOpen} onClick={() => picker.current?.click()}>
          Choose a file…
        </Button>
        <span className="hint">
          A saved problem, its text, or an SDPA file. Or drop one on the page.
        </span>
        <input
          ref={picker}
          hidden
          type="file"
          aria-label="Problem file"
          onChange={({ target }) => pick(target.files?.[0])}
        />
      </div>
      <h3>Your problems in this browser</h3>
      {entries.length === 0 && <p className="hint">Whatever you edit is kept here.</p>}
      <ul aria-label="Your problems">
        {entries.map((entry) => (
          <StoredRow
            key={entry.id}
            shelf={desk.shelf}
            entry={entry}
            title={entry.sheet ? titleOf(entry.sheet) : 'Unreadable problem'}
            gist={gist(entry)}
            isOpen={entry.id === openId}
            onOpen={() => open(entry)}
            onDownload={() => download('stored problem', entry.text)}
          />
        ))}
      </ul>
    </Dialog>
  );
}
