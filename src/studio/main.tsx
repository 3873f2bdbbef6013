import './styles/index.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { start } from './storage/documents';
import { ErrorBoundary } from './ui/ErrorBoundary';

void start();

createRoot(
  document.body.appendChild(Object.assign(document.createElement('div'), { id: 'studio' })),
).render(
  <StrictMode>
    <ErrorBoundary part="The studio">
      <App />
    </ErrorBoundary>
  </StrictMode>,
);
