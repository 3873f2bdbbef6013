import type { Remote } from 'comlink';
import { useState } from 'react';
import type { Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { TIME_UNITS } from '../../design/timeUnits';
import { Segmented } from '../ui/choices';
import { Message } from '../ui/layout';
import { useUnits } from '../units';
import { useExported } from './exporter';
import { formsOf, pidTitle } from './gainTable';

const pidsOf = (design: Design) => (worker: Remote<Exporter>) => worker.pids(design);

/** The gains of each PID, in the forms and units that industrial controllers ask for. */
export function GainsTab() {
  const own = useUnits().time.symbol;
  const [unit, setUnit] = useState(own);
  const { value: pids, error, busy } = useExported(pidsOf);
  if (error) return <Message tone="error">{error}</Message>;
  if (pids?.length === 0)
    return (
      <Message tone="info">The design has no PID block. Export its controller as code.</Message>
    );
  return (
    <div className="stack gains-tab" aria-busy={busy}>
      {TIME_UNITS.has(own) && (
        <div className="inline">
          Times in
          <Segmented
            label="Time unit of the gains"
            value={unit}
            options={[...TIME_UNITS.keys()]}
            onChange={setUnit}
          />
        </div>
      )}
      {pids?.map((pid) => (
        <section key={pid.name} aria-label={`Gains of ${pid.name}`}>
          <h3>{pidTitle(pid)}</h3>
          <div className="forms">
            {formsOf(pid, own, unit).map(({ title, formula, figures, reason }) => (
              <div key={title} className="card" role="group" aria-label={`${title} form`}>
                <strong>{title}</strong>
                <p>{formula}</p>
                {reason && <Message tone="info">{reason}</Message>}
                <dl>
                  {figures.map(([label, text]) => (
                    <div key={label}>
                      <dt>{label}</dt>
                      <dd>{text}</dd>
                    </div>
                  ))}
                </dl>
              </div>
            ))}
          </div>
        </section>
      ))}
      <p>
        All three forms are exactly the same controller. The proportional band is 100/Kc, which
        holds where the plant’s input and output are in percent of their spans.
      </p>
    </div>
  );
}
