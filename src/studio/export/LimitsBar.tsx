import type { Remote } from 'comlink';
import { X } from 'lucide-react';
import { useCallback, useEffect } from 'react';
import type { Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { setOverlays, showLimits } from '../plots/overlays';
import { IconButton } from '../ui/Button';
import { Message } from '../ui/layout';
import { useUnits } from '../units';
import { useExported, useOpenPlots } from './exporter';
import { AntiWindup, Limit, Setting, useOutline } from './settings';
import './panels.css';

/** Lays the sampled loop with its limits over the step plots, and holds the limits. */
export default function LimitsBar() {
  const open = useOpenPlots();
  const units = useUnits();
  const outputs = useOutline()?.outputs ?? [];
  const { value, error, busy } = useExported(
    useCallback(
      (design: Design) => (worker: Remote<Exporter>) => worker.limited(design, open),
      [open],
    ),
  );
  const plots = busy ? undefined : value?.plots;
  useEffect(() => {
    setOverlays(
      'limited',
      plots ? [{ name: 'with limits', colour: 'ink', dash: [5, 3], plots }] : [],
    );
    return () => setOverlays('limited', []);
  }, [plots]);
  return (
    <section className="card limits-bar" aria-label="Output limits">
      <div className="settings">
        {outputs.map((name, index) => (
          <div key={name} className="setting">
            <strong>Limits of {name}</strong>
            <Limit field="min" {...{ outputs, index }} /> to
            <Limit field="max" {...{ outputs, index }} /> rate
            <Limit field="rate" {...{ outputs, index }} />
          </div>
        ))}
        <div
          className="setting"
          title="The curve with limits is the response to a step of this size, divided by it."
        >
          Step size <Setting field="step" label="Step size" usual={1} />
        </div>
        <div className="setting">
          Sample time{' '}
          <Setting
            field="sampleTime"
            label="Sample time"
            unit={units.time}
            usual={value?.defaults.sampleTime}
          />
        </div>
        <AntiWindup />
        {error && <Message tone="error">{error}</Message>}
        {plots?.length === 0 && (
          <Message tone="info">
            Open a step plot of the closed loop between signals outside the controller.
          </Message>
        )}
        {plots?.some(({ models }) => !models[0].stable) && (
          <Message tone="warning">
            At this sample time the loop is unstable, even while no limit acts.
          </Message>
        )}
      </div>
      <IconButton label="Stop simulating limits" icon={X} onClick={() => showLimits(false)} />
    </section>
  );
}
