export type SignalUse = 'from' | 'to' | 'margins';

/** Brings into view a plot from or to a signal, or the margins of the loop broken there. */
export const showSignal: (signal: string, use: SignalUse) => void = () => undefined;
