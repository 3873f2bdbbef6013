import { Download, FilePlus, FolderOpen } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { showImport } from '../data/importing';
import { openDialog } from '../state/layoutStore';
import { saveFile } from '../storage/documents';
import { ToolsMenu } from '../tools/ToolsMenu';
import { Button } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { Menu } from '../ui/Menu';
import { useShortcut } from './shortcuts';

const Templates = lazy(() => import('../examples/Templates'));

/** The ways in and out. Where the bar is narrow, a button's `span` is left to screen readers. */
export function FileButtons() {
  useShortcut('o', () => openDialog('open'));
  useShortcut('s', saveFile);
  return (
    <div className="file-buttons">
      <Menu
        trigger={
          <Button look="quiet" icon={FilePlus} title="New design, from a template or empty">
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
      <Button
        look="quiet"
        icon={FolderOpen}
        title="Open a file or one of your designs (Ctrl+O)"
        onClick={() => openDialog('open')}
      >
        <span>Open</span>
      </Button>
      <Button look="quiet" icon={Download} title="Save the design file (Ctrl+S)" onClick={saveFile}>
        <span>Save</span>
      </Button>
      <hr />
      <Button
        look="quiet"
        title="Fit a plant to a logged test, or import a frequency response or a MAT file"
        onClick={() => showImport()}
      >
        Import
      </Button>
      <Button
        look="quiet"
        title="Code, PID gains, figures and a report"
        onClick={() => openDialog('export')}
      >
        Export
      </Button>
      <Button look="quiet" onClick={() => openDialog('examples')}>
        Examples
      </Button>
      <Button look="quiet" onClick={() => openDialog('lessons')}>
        Lessons
      </Button>
      <ToolsMenu />
    </div>
  );
}
