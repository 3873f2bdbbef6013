import { FORMAT, type Design } from '../../design/design';
import type { Problem } from '../../design/diagnose';
import { isLocked, type Lock } from '../../design/lesson';
import { createCalm } from './calm';
import { reachOf, withLive, withNumbersOf, type Reach } from './changes';
import { carryView, NO_HISTORY, record, travel, type History } from './history';
import { breach } from './locks';
import { notify } from './notices';
import { useRun } from './runStore';

export interface Selection {
  readonly blocks: readonly string[];
  readonly goal?: string;
  readonly signal?: string;
}

export type Edit = (design: Design) => Design;

/** Why the design last changed. Only an edit can start live tuning. */
export type Cause =
  | {
      readonly kind: 'edit';
      readonly reach: Reach;
      readonly newStep: boolean;
      readonly retune: boolean;
    }
  | { readonly kind: 'open' | 'history' | 'result' };

interface DesignState extends History {
  readonly design: Design;
  readonly cause: Cause;
  /** How many designs have been opened. */
  readonly opened: number;
  /** What keeps the design from being analysed. It follows an edit by a moment. */
  readonly problems: readonly Problem[];
  readonly selection: Selection;
  /** A gesture, such as a drag, is one undo step however many edits it makes. */
  readonly gesture: 'none' | 'begun' | 'editing';
  /** One undo step, together with the tuning that it causes. A change of `view` alone is none. */
  edit(change: Edit, options?: { readonly retune: boolean }): void;
  /** An edit of tuned numbers. It switches live tuning off, which would overwrite them. */
  editByHand(change: Edit): void;
  beginGesture(): void;
  endGesture(): void;
  /** Begins an undo step for a run that no edit caused. */
  checkpoint(): void;
  /** Ends a run, and takes its numbers, if it has any, as part of the last undo step. */
  accept(result: Design | undefined): void;
  /** Replaces the design, and forgets the history. */
  open(design: Design): void;
  undo(): void;
  redo(): void;
  select(selection: Partial<Selection>): void;
}

/** The design as the user sees it: with the numbers of the iterate on show, while a run is on. */
export const currentDesign = (): Design =>
  withNumbersOf(useDesign.getState().design, useRun.getState().iterate);

/** The same for components. */
export function useCurrentDesign(): Design {
  const design = useDesign((state) => state.design);
  const iterate = useRun((state) => state.iterate);
  return withNumbersOf(design, iterate);
}

export const useLocked = (lock: Lock): boolean => useDesign(({ design }) => isLocked(design, lock));

export const useDesign = createCalm<DesignState>((set, get) => {
  const dropIterate = () => useRun.setState({ iterate: undefined });

  function step(to: keyof History) {
    const next = get().gesture === 'none' && travel(get(), currentDesign(), to);
    if (!next) return;
    dropIterate();
    set({ ...next, cause: { kind: 'history' } });
  }

  return {
    design: { format: FORMAT, blocks: [], goals: [] },
    cause: { kind: 'open' },
    problems: [],
    selection: { blocks: [] },
    gesture: 'none',
    opened: 0,
    ...NO_HISTORY,
    edit(change, { retune } = { retune: true }) {
      const { gesture } = get();
      const before = currentDesign();
      const after = change(before);
      const reach = reachOf(before, after);
      if (reach === 'nothing') return;
      const message = breach(before, after);
      if (message) return notify({ topic: 'refusal', tone: 'info', message });
      const newStep = reach !== 'view' && gesture !== 'editing';
      if (reach !== 'view') dropIterate();
      set({
        design: reach === 'view' ? { ...get().design, view: after.view } : after,
        cause: { kind: 'edit', reach, newStep, retune },
        ...(reach === 'view' && carryView(get(), before, after)),
        ...(newStep && record(get(), before)),
        ...(newStep && gesture === 'begun' && { gesture: 'editing' }),
      });
    },
    editByHand: (change) =>
      get().edit((design) => {
        const changed = change(design);
        return reachOf(design, changed) === 'nothing' ? design : withLive(changed, false);
      }),
    beginGesture: () => set({ gesture: 'begun' }),
    endGesture: () => set({ gesture: 'none' }),
    checkpoint: () => set(record(get(), currentDesign())),
    accept(result) {
      const { past, gesture } = get();
      const design = withNumbersOf(get().design, result);
      const last = past.at(-1);
      const idle = gesture === 'none' && last && reachOf(last, design) === 'nothing';
      set({ design, cause: { kind: 'result' }, past: idle ? past.slice(0, -1) : past });
    },
    open: (design) =>
      set({
        design,
        opened: get().opened + 1,
        cause: { kind: 'open' },
        problems: [],
        selection: { blocks: [] },
        gesture: 'none',
        ...NO_HISTORY,
      }),
    undo: () => step('past'),
    redo: () => step('future'),
    select: (selection) => set({ selection: { blocks: [], ...selection } }),
  };
});
