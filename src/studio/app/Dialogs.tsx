import { lazy, Suspense, useEffect, useRef, type ChangeEvent } from 'react';
import { onPaste, openAnyFile, useImport } from '../data/importing';
import { openDialog, useLayout, type DialogName } from '../state/layoutStore';
import { ErrorBoundary } from '../ui/ErrorBoundary';

const DIALOGS = {
  examples: lazy(() => import('../examples/Gallery')),
  lessons: lazy(() => import('../lessons/LessonGallery')),
  open: lazy(() => import('../storage/OpenDialog')),
  export: lazy(() => import('../export/ExportDialog')),
  share: lazy(() => import('../storage/ShareDialog')),
  help: lazy(() => import('../help/HelpDialog')),
};

const ImportDialog = lazy(() => import('../data/ImportDialog'));

const close = () => openDialog(undefined);

async function onPicked({ target }: ChangeEvent<HTMLInputElement>) {
  const file = target.files?.[0];
  close();
  if (file) await openAnyFile(file);
  target.value = '';
}

function Named({ name, onBrowse }: { name: DialogName; onBrowse(): void }) {
  const Content = DIALOGS[name];
  return <Content onClose={close} onBrowse={onBrowse} />;
}

/** The open dialog, and the file picker, which must outlive it. */
export function Dialogs() {
  const name = useLayout((state) => state.dialog);
  const importing = useImport((state) => state.open);
  useEffect(() => {
    addEventListener('paste', onPaste);
    return () => removeEventListener('paste', onPaste);
  }, []);
  const picker = useRef<HTMLInputElement>(null);
  return (
    <div className="dialogs">
      <input
        ref={picker}
        hidden
        type="file"
        aria-label="Design file"
        accept=".json,.txt,.csv,.tsv,.xlsx,.mat,.dat-s,.lmi,application/json"
        onChange={onPicked}
      />
      <ErrorBoundary key={`${name} ${importing}`} part="The dialog">
        <Suspense>
          {name && <Named name={name} onBrowse={() => picker.current?.click()} />}
          {importing && <ImportDialog />}
        </Suspense>
      </ErrorBoundary>
    </div>
  );
}
