// The point of the box that the sliders choose, and the loop there.
import { useEffect } from 'react';
import { create } from 'zustand';
import type { Scenario } from '../../design/uncertainty';
import type { Probed } from '../../views/uncertain/probe';
import { setOverlays } from '../plots/overlays';
import { useRun } from '../state/runStore';
import { useUncertaintyWorker } from './worker';

interface Probe {
  /** Absent while the sliders rest at the nominal values. It is no part of the design. */
  readonly scenario?: Scenario;
  readonly probed?: Probed;
}

export const useProbe = create<Probe>(() => ({}));

export const moveProbeTo = (scenario: Scenario | undefined): void =>
  useProbe.setState({ scenario: scenario && { point: scenario.point, model: scenario.model } });

/** Changes some of its values, and keeps the others. */
export function moveProbe(values: Scenario['point']): void {
  const { scenario } = useProbe.getState();
  moveProbeTo({ ...scenario, point: { ...scenario?.point, ...values } });
}

function show(probed: Probed | undefined): void {
  useProbe.setState({ probed });
  const plots = probed && 'plots' in probed ? probed.plots : undefined;
  setOverlays(
    'probed',
    plots ? [{ name: 'sliders', colour: 'compared-1', width: 2.25, plots }] : [],
  );
}

/** Keeps the probe's curves and report up to date. Of several moves, only the newest is computed. */
export function useProbing(): void {
  const worker = useUncertaintyWorker();
  useEffect(() => {
    let [busy, behind, ended] = [false, false, false];
    async function update() {
      behind = busy;
      if (busy) return;
      const { scenario } = useProbe.getState();
      const { shown, views } = useRun.getState();
      if (!scenario || !shown || !views) return show(undefined);
      const open = views.plots.flatMap(({ spec, extent, error }) =>
        error ? [] : { spec, extent },
      );
      busy = true;
      const probed = await worker
        .ask<Probed>((face) => face.probe(shown, scenario, open))
        .catch(({ message }: Error) => ({ problem: message }));
      busy = false;
      if (ended) return;
      show(probed);
      if (behind) void update();
    }
    const stops = [
      useProbe.subscribe((now, before) => now.scenario !== before.scenario && update()),
      useRun.subscribe((now, before) => now.views !== before.views && update()),
    ];
    return () => {
      ended = true;
      stops.forEach((stop) => stop());
      moveProbeTo(undefined);
      show(undefined);
    };
  }, [worker]);
}
