import { X } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { openTool } from '../state/layoutStore';
import { IconButton } from '../ui/Button';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { TOOLS, type Tool } from '.';

const CONTENTS = Object.fromEntries(TOOLS.map(({ name, load }) => [name, lazy(load)]));

export function ToolPanel({ tool: { name, title, hint } }: { tool: Tool }) {
  const Content = CONTENTS[name];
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
            <Content />
          </Suspense>
        </ErrorBoundary>
      </div>
    </section>
  );
}
