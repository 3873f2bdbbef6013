import { Download, Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { IconButton } from '../ui/Button';
import type { Shelf } from './shelf';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

interface Props {
  readonly shelf: Shelf;
  /** With a `problem` it cannot be opened, only downloaded. */
  readonly entry: {
    readonly id: string;
    readonly text: string;
    readonly saved: number;
    readonly problem?: string;
  };
  readonly title: string;
  /** Tells entries of one title apart. */
  readonly gist?: string;
  readonly isOpen: boolean;
  onOpen(): void;
  onDownload(): void;
}

/** One stored document in a list. Deleting it can be undone while the list is shown. */
export function StoredRow({ shelf, entry, title, gist, isOpen, onOpen, onDownload }: Props) {
  const [deleted, setDeleted] = useState(false);
  const saved = new Date(entry.saved);
  const state = shelf.unsaved.has(entry.id) ? 'Not stored' : isOpen && 'Open now';
  const unreadable = entry.problem !== undefined;

  function toggleDeleted() {
    if (deleted) shelf.put(entry.id, entry.text);
    else shelf.remove(entry.id);
    setDeleted(!deleted);
  }

  return (
    <li className={deleted ? 'deleted' : undefined}>
      <button type="button" disabled={deleted || unreadable} onClick={onOpen}>
        <strong>{title}</strong>
        <small>{state || (saved.getTime() > 0 && WHEN.format(saved))}</small>
        <span>{entry.problem ?? gist}</span>
      </button>
      {unreadable && (
        <IconButton label={`Download ${title}`} icon={Download} onClick={onDownload} />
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
