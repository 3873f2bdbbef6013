import { Download, FilePlus, FolderOpen, LayoutGrid } from 'lucide-react';
import { lazy, Suspense, useRef, useState, type ChangeEvent } from 'react';
import { DataButton } from '../data/DataButton';
import { openAnyFile } from '../data/importing';
import { saveFile } from '../storage/documents';
import { Button } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { Menu } from '../ui/Menu';
import { useShortcut } from './shortcuts';

const Gallery = lazy(() => import('../examples/Gallery'));
const Templates = lazy(() => import('../examples/Templates'));
const OpenDialog = lazy(() => import('../storage/OpenDialog'));

export function FileButtons() {
  const [dialog, setDialog] = useState<'examples' | 'open'>();
  const picker = useRef<HTMLInputElement>(null);
  const close = () => setDialog(undefined);
  useShortcut('o', () => setDialog('open'));
  useShortcut('s', saveFile);

  async function onPicked({ target }: ChangeEvent<HTMLInputElement>) {
    const file = target.files?.[0];
    close();
    if (file) await openAnyFile(file);
    target.value = '';
  }

  return (
    <>
      <Menu
        trigger={
          <Button look="quiet" icon={FilePlus}>
            <span>New</span>
          </Button>
        }
      >
        <ErrorBoundary part="The list of templates">
          <Suspense>
            <Templates />
          </Suspense>
        </ErrorBoundary>
      </Menu>
      <Button look="quiet" icon={LayoutGrid} onClick={() => setDialog('examples')}>
        <span>Examples</span>
      </Button>
      <Button
        look="quiet"
        icon={FolderOpen}
        title="Open a file or one of your designs (Ctrl+O)"
        onClick={() => setDialog('open')}
      >
        <span>Open</span>
      </Button>
      <Button look="quiet" icon={Download} title="Save the design file (Ctrl+S)" onClick={saveFile}>
        <span>Save</span>
      </Button>
      <DataButton />
      <input
        ref={picker}
        hidden
        type="file"
        aria-label="Design file"
        accept=".json,.txt,.csv,.tsv,.xlsx,.mat,application/json"
        onChange={onPicked}
      />
      <div className="dialogs">
        <ErrorBoundary key={dialog} part="The dialog">
          <Suspense>
            {dialog === 'examples' && <Gallery onClose={close} />}
            {dialog === 'open' && (
              <OpenDialog onClose={close} onBrowse={() => picker.current?.click()} />
            )}
          </Suspense>
        </ErrorBoundary>
      </div>
    </>
  );
}
