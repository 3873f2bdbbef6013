import { Check } from 'lucide-react';
import { lazy, Suspense, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { Inspector } from '../inspector/Inspector';
import { Plots } from '../plots/Plots';
import { RunStatus } from '../run/RunStatus';
import { useDesign } from '../state/designStore';
import { editDiagram, useLayout } from '../state/layoutStore';
import { useRun } from '../state/runStore';
import { TOOLS } from '../tools';
import { ToolPanel } from '../tools/ToolPanel';
import { Button } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { Dialogs } from './Dialogs';
import { DropTarget } from './DropTarget';
import { Notices, SaveWarning } from './Notices';
import { TopBar } from './TopBar';

const DiagramEditor = lazy(() => import('../diagram/DiagramEditor'));
const LessonPanel = lazy(() => import('../lessons/LessonPanel'));

function Workspace({ children }: { children: ReactNode }) {
  // Unlike the rest of the page, this is never behind during a drag.
  const busy = useStore(useRun, ({ pending, status }) => pending || status === 'tuning');
  const pending = useRun((run) => run.pending);
  const dragging = useDesign(({ gesture }) => gesture !== 'none');
  return (
    <main
      className="workspace"
      aria-busy={busy}
      data-outdated={(pending && !dragging) || undefined}
    >
      {children}
    </main>
  );
}

function DiagramPanel() {
  return (
    <div className="card diagram-panel">
      <ErrorBoundary part="The diagram editor">
        <Suspense>
          <DiagramEditor />
        </Suspense>
      </ErrorBoundary>
      <Button look="primary" className="done" icon={Check} onClick={() => editDiagram(false)}>
        Done
      </Button>
    </div>
  );
}

export function App() {
  const editing = useLayout((state) => state.editingDiagram);
  const tool = useLayout((state) => TOOLS.find(({ name }) => name === state.tool));
  const shared = editing || (tool !== undefined && !tool.whole);
  const hasLesson = useDesign(({ design }) => design.lesson !== undefined);
  const opened = useDesign((state) => state.opened);
  return (
    <>
      <TopBar />
      <SaveWarning />
      <Workspace>
        {hasLesson && (
          <div className="lesson-slot">
            <ErrorBoundary key={opened} part="The lesson">
              <Suspense>
                <LessonPanel />
              </Suspense>
            </ErrorBoundary>
          </div>
        )}
        <aside className="card sidebar" aria-label="Design">
          {/* A newly opened design starts with its own folds and no drafts. */}
          <ErrorBoundary key={opened} part="The inspector">
            {opened > 0 && <Inspector />}
            <RunStatus />
          </ErrorBoundary>
        </aside>
        <div className={shared ? 'stage editing' : 'stage'}>
          {editing && <DiagramPanel key={opened} />}
          {tool && <ToolPanel key={`${tool.name} ${opened}`} tool={tool} />}
          {!tool?.whole && (
            <div className="plots-panel">
              <ErrorBoundary part="The plots">
                <Plots compact={shared} />
              </ErrorBoundary>
            </div>
          )}
        </div>
      </Workspace>
      <Dialogs />
      <Notices />
      <DropTarget />
    </>
  );
}
