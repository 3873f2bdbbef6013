import { FileCode } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import { Button } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';

const ExportDialog = lazy(() => import('./ExportDialog'));

export function ExportButton() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button
        look="quiet"
        icon={FileCode}
        title="Code, PID gains, figures and a report"
        onClick={() => setOpen(true)}
      >
        <span>Export</span>
      </Button>
      {open && (
        <div className="dialogs">
          <ErrorBoundary part="The export dialog">
            <Suspense>
              <ExportDialog onClose={() => setOpen(false)} />
            </Suspense>
          </ErrorBoundary>
        </div>
      )}
    </>
  );
}
