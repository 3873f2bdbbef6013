import { X } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { useLocked } from '../state/designStore';
import { openTool } from '../state/layoutStore';
import { TUNING_LOCKED } from '../state/locks';
import { IconButton } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { Message } from '../ui/layout';
import { TOOLS, type Tool } from '.';

const CONTENTS = Object.fromEntries(TOOLS.map(({ name, load }) => [name, lazy(load)]));

export function ToolPanel({ tool: { name, title, hint, onlyAnalyses } }: { tool: Tool }) {
  const Content = CONTENTS[name];
  const locked = useLocked('tune') && !onlyAnalyses;
  return (
    <section className="card tool-panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <p>{hint}</p>
        <IconButton label={`Close ${title}`} icon={X} onClick={() => openTool(undefined)} />
      </header>
      <div className="tool-content">
        <ErrorBoundary part={title}>
          <Suspense>
            {locked ? <Message tone="info">{TUNING_LOCKED}</Message> : <Content />}
          </Suspense>
        </ErrorBoundary>
      </div>
    </section>
  );
}
