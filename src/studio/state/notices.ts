import { create } from 'zustand';

export interface Notice {
  /** A newer notice on the same topic replaces the older one. */
  readonly topic: string;
  /** `info` goes away by itself; the others stay until dismissed. */
  readonly tone: 'info' | 'warning' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; run(): void };
  /** Text to be copied by hand. */
  readonly copy?: string;
}

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

const others = (topic: string) => useNotices.getState().notices.filter((n) => n.topic !== topic);

export const dismiss = (topic: string): void => useNotices.setState({ notices: others(topic) });

export const notify = (notice: Notice): void =>
  useNotices.setState({ notices: [...others(notice.topic), notice] });
