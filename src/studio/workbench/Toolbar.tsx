import { Download, FilePlus, FolderOpen, LayoutGrid, Link } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import type { Sheet } from '../../io/workbench/sheet';
import { Button } from '../ui/Button';
import { TextInput } from '../ui/inputs';
import { Menu, MenuItem } from '../ui/Menu';
import { edit, openUntouched, saveFile, share } from './documents';
import { EXAMPLES } from './examples';
import { OpenDialog } from './OpenDialog';

const EMPTY: Sheet = { language: 'lmi', options: {}, text: '' };

/** Takes over the studio's shortcuts, which would otherwise act on the design that is out of sight. */
function useOwnShortcuts(actions: Readonly<Record<string, () => void>>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    event.stopPropagation();
    if (!Object.hasOwn(actions, key)) return;
    event.preventDefault();
    actions[key]();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener('keydown', listener, true);
    return () => removeEventListener('keydown', listener, true);
  }, []);
}

export function Toolbar({ sheet, onSolve }: { sheet: Sheet; onSolve(): void }) {
  const [opening, setOpening] = useState(false);
  useOwnShortcuts({ enter: onSolve, o: () => setOpening(true), s: () => saveFile(sheet) });
  return (
    <div className="bar">
      <TextInput
        label="Title of the problem"
        value={sheet.title ?? ''}
        placeholder="Untitled problem"
        onCommit={(text) => edit({ title: text.trim() || undefined })}
      />
      <Button look="quiet" icon={FilePlus} onClick={() => openUntouched(EMPTY)}>
        New
      </Button>
      <Menu
        trigger={
          <Button look="quiet" icon={LayoutGrid}>
            Examples
          </Button>
        }
      >
        {EXAMPLES.map(({ sheet, hint }) => (
          <MenuItem key={hint} hint={hint} onSelect={() => openUntouched(sheet)}>
            {sheet.title ?? ''}
          </MenuItem>
        ))}
      </Menu>
      <Button
        look="quiet"
        icon={FolderOpen}
        title="Open a file or one of your problems (Ctrl+O)"
        onClick={() => setOpening(true)}
      >
        Open
      </Button>
      <Button
        look="quiet"
        icon={Download}
        title="Save the problem's file (Ctrl+S)"
        onClick={() => saveFile(sheet)}
      >
        Save
      </Button>
      <Button
        icon={Link}
        title="Copy a link that holds the whole problem"
        onClick={() => void share(sheet)}
      >
        Share
      </Button>
      {opening && <OpenDialog onClose={() => setOpening(false)} />}
    </div>
  );
}
