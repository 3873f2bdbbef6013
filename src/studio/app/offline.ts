// Offline use. vite.config.ts builds the service worker, which holds a copy of the whole site.
import { EMBEDDED } from '../state/modes';
import { notify } from '../state/notices';
import { autosave } from '../storage/documents';

/** Milliseconds between looks for a new version in a tab that stays open. */
const LOOK_AGAIN = 3_600_000;

const offerReload = (message: string, run: () => void) =>
  notify({ topic: 'update', tone: 'warning', message, action: { label: 'Reload', run } });

function reload(): void {
  autosave.save();
  location.reload();
}

/** A new version waits until the user asks for it, or closes every tab: no page changes under their hands. */
function offerUpdate({ waiting, active }: ServiceWorkerRegistration): void {
  if (!waiting || !active) return;
  offerReload('A new version of Loopwright is ready. Your design stays as it is.', () => {
    navigator.serviceWorker.addEventListener('controllerchange', reload);
    waiting.postMessage({ type: 'SKIP_WAITING' });
  });
}

/** Stores the site for offline use. Where the browser refuses, the studio just stays online. */
export async function keepOffline(): Promise<void> {
  if (!import.meta.env.PROD || EMBEDDED) return;
  try {
    const { serviceWorker } = navigator;
    let controlled = serviceWorker.controller !== null;
    serviceWorker.addEventListener('controllerchange', () => {
      if (controlled)
        offerReload('Loopwright has been updated. Reload to go on with your design.', reload);
      controlled = true;
    });
    const registration = await serviceWorker.register('sw.js');
    const watch = () =>
      registration.installing?.addEventListener('statechange', () => offerUpdate(registration));
    registration.addEventListener('updatefound', watch);
    watch();
    offerUpdate(registration);
    setInterval(() => registration.update().catch(() => {}), LOOK_AGAIN);
  } catch {
    // No service workers here: plain HTTP, a private window, or blocked storage.
  }
}
