// Curves from the comparison, the simulation with limits, the uncertainty's sliders and the
// explanations, which all load on demand.
import type { ComponentType } from 'react';
import { create } from 'zustand';
import { isObject } from '../../design/checkFields';
import type { Design } from '../../design/design';
import { isOneOf, plotKey, TIME_PLOTS } from '../../views/plotSpec';
import { withViewFields } from '../../views/viewFields';
import { edit } from '../state/actions';
import type { Overlay, Subject } from './kinds/subject';

type Source = 'limited' | 'compared' | 'probed' | 'explained';
type Sources = Record<Source | 'all', readonly Overlay[]> & {
  /** Draws on every pane, over the goals. */
  readonly Marks?: ComponentType<{ subject: Subject }>;
};

export const useOverlays = create<Sources>(() => ({
  limited: [],
  compared: [],
  probed: [],
  explained: [],
  all: [],
}));

export const setOverlays = (source: Source, overlays: readonly Overlay[]): void =>
  useOverlays.setState((state) => {
    if (state[source].length + overlays.length === 0) return state;
    const next: Sources = { ...state, [source]: overlays };
    return { ...next, all: [...next.limited, ...next.compared, ...next.probed, ...next.explained] };
  });

/** The overlays that have curves for the plot with this key. */
export const overlaysOn = (overlays: readonly Overlay[], key: string) =>
  overlays.flatMap(({ plots, ...style }) =>
    plots.filter(({ spec }) => plotKey(spec) === key).map((data) => ({ ...style, data })),
  );

/** The subject with its overlays' time responses as further models, so that its axes make room for them. */
export function withOverlaid(subject: Subject): Subject {
  const { data, overlays } = subject;
  if (!isOneOf(TIME_PLOTS, data.spec.type)) return subject;
  const more = overlaysOn(overlays, plotKey(data.spec)).flatMap((overlay) => overlay.data.models);
  return { ...subject, data: { ...data, models: [...data.models, ...more] } };
}

const isSet = (group: unknown, flag: string) => isObject(group) && group[flag] === true;

export const compares = ({ view }: Design): boolean => isSet(view?.comparison, 'shown');
export const plotsLimits = ({ view }: Design): boolean => isSet(view?.sampling, 'plotted');

export const showComparison = (on: boolean): void =>
  edit((design) => withViewFields(design, 'comparison', { shown: on || undefined }));

export const showLimits = (on: boolean): void =>
  edit((design) => withViewFields(design, 'sampling', { plotted: on || undefined }));
