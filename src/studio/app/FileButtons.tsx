import { Download, FilePlus, FolderOpen, GraduationCap, LayoutGrid } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { DataButton } from '../data/DataButton';
import { ExportButton } from '../export/ExportButton';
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
      <div className="worded">
        <DataButton />
        <ExportButton />
        <Button look="quiet" icon={LayoutGrid} onClick={() => openDialog('examples')}>
          Examples
        </Button>
        <Button look="quiet" icon={GraduationCap} onClick={() => openDialog('lessons')}>
          Lessons
        </Button>
        <ToolsMenu />
      </div>
    </div>
  );
}
