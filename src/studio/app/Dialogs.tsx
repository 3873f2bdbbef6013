import { lazy, Suspense, useRef, type ChangeEvent } from 'react';
import { openAnyFile } from '../data/importing';
import { openDialog, useLayout } from '../state/layoutStore';
import { ErrorBoundary } from '../ui/ErrorBoundary';

const DIALOGS = {
  examples: lazy(() => import('../examples/Gallery')),
  lessons: lazy(() => import('../lessons/LessonGallery')),
  open: lazy(() => import('../storage/OpenDialog')),
  share: lazy(() => import('../storage/ShareDialog')),
  help: lazy(() => import('../help/HelpDialog')),
};

const close = () => openDialog(undefined);

async function onPicked({ target }: ChangeEvent<HTMLInputElement>) {
  const file = target.files?.[0];
  close();
  if (file) await openAnyFile(file);
  target.value = '';
}

/** The open dialog, and the file picker, which must outlive it. */
export function Dialogs() {
  const name = useLayout((state) => state.dialog);
  const picker = useRef<HTMLInputElement>(null);
  const Content = name && DIALOGS[name];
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
      <ErrorBoundary key={name} part="The dialog">
        <Suspense>
          {Content && <Content onClose={close} onBrowse={() => picker.current?.click()} />}
        </Suspense>
      </ErrorBoundary>
    </div>
  );
}
