import { ChartLine } from 'lucide-react';
import { lazy, Suspense, useEffect } from 'react';
import { Button } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { onPaste, showImport, useImport } from './importing';

const ImportDialog = lazy(() => import('./ImportDialog'));

export function DataButton() {
  const open = useImport((state) => state.open);
  useEffect(() => {
    addEventListener('paste', onPaste);
    return () => removeEventListener('paste', onPaste);
  }, []);
  return (
    <>
      <Button
        look="quiet"
        icon={ChartLine}
        title="Fit a plant to a logged test, or import a frequency response or a MAT file"
        onClick={() => showImport()}
      >
        <span>Import</span>
      </Button>
      {open && (
        <div className="dialogs">
          <ErrorBoundary part="The import dialog">
            <Suspense>
              <ImportDialog />
            </Suspense>
          </ErrorBoundary>
        </div>
      )}
    </>
  );
}
