import { unlessInvalid } from '../../views/placement';
import { plotSpec } from '../../views/plotSpec';
import { useDesign } from '../state/designStore';
import { showLike, showPlot, wiringOf } from './openPlots';

export type SignalUse = 'from' | 'to' | 'margins';

/** Brings into view a plot from or to a signal, or the margins of the loop broken there. */
export function showSignal(signal: string, use: SignalUse): void {
  const wiring = unlessInvalid(() => wiringOf(useDesign.getState().design), undefined);
  if (!wiring) return;
  const { reference, response } = wiring.main;
  if (use === 'from') return showLike(plotSpec('step', { from: [signal], to: response }));
  if (use === 'to') return showLike(plotSpec('step', { from: reference, to: [signal] }));
  // Margins belong to one loop at a time, so a vector starts with its first channel.
  const at = unlessInvalid(() => wiring.aliases.signals.channels([signal]), [signal]).slice(0, 1);
  showPlot(plotSpec('bode', { at }));
}
