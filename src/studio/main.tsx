import './styles/index.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { keepOffline } from './app/offline';
import { tuner } from './engine';
import { usePlotly } from './plots/chart/plotly';
import { presentIfAsked } from './state/modes';
import { followTheme } from './state/theme';
import { start } from './storage/documents';
import { ErrorBoundary } from './ui/ErrorBoundary';

followTheme();
presentIfAsked();
void start();
// Once Plotly has drawn, the page has nothing left to load.
usePlotly.subscribe(() => {
  setTimeout(() => void tuner.rehearse(), 100);
  setTimeout(() => void keepOffline(), 2000);
});

createRoot(
  document.body.appendChild(Object.assign(document.createElement('div'), { id: 'studio' })),
).render(
  <StrictMode>
    <ErrorBoundary part="The studio">
      <App />
    </ErrorBoundary>
  </StrictMode>,
);
