import { Play, Square, Wand } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { IqcFace } from '../../../workers/iqc';
import workerUrl from '../../../workers/iqc.ts?worker&url';
import { isBound } from '../../design/guarantee';
import { isUncertain } from '../../design/uncertainty';
import { tuner } from '../engine';
import { obstacleToTuning, withSettings } from '../engine/settings';
import { useTask } from '../engine/task';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { carriesOver } from '../state/proofStore';
import { useRun } from '../state/runStore';
import { Button } from '../ui/Button';
import { Message } from '../ui/layout';
import { BandChart } from './BandChart';
import { useGuarantee, type Known } from './guaranteeStore';
import { GuaranteeTable } from './GuaranteeTable';
import '../export/panels.css';
import './iqc.css';

function synthesise(): void {
  edit((design) => withSettings(design, { solver: 'iqc' }));
  tuner.tune(false);
}

export default function IqcPanel() {
  const design = useDesign((state) => state.design);
  const tuning = useRun(({ status }) => status !== 'idle');
  const known = useGuarantee((state) => state.known);
  const task = useTask<IqcFace, Known>(workerUrl);
  const [asked, setAsked] = useState(design);
  const [name, setName] = useState<string>();
  const stale = tuning || (known !== undefined && !carriesOver(known.design, design));
  useEffect(() => task.value && useGuarantee.setState({ known: task.value }), [task.value]);

  function analyse() {
    setAsked(design);
    task.start(async (worker) => ({
      guarantee: await worker.analyseIqc(design),
      design,
      by: 'analysis',
    }));
  }

  if (!isUncertain(design)) {
    return (
      <p className="hint">Nothing is uncertain yet. Give a number a range with the ± beside it.</p>
    );
  }
  const running = task.status === 'running';
  const obstacle = obstacleToTuning(design);
  const charted = known?.guarantee.goals.filter(({ bands }) =>
    bands.some(({ bound }) => isBound(bound)),
  );
  const chosen = charted?.find((goal) => goal.name === name) ?? charted?.[0];
  return (
    <div className="iqc" data-stale={stale}>
      <div className="stack">
        <div className="inline">
          <Button
            look="primary"
            icon={running ? Square : Play}
            disabled={tuning && !running}
            title="Bound the controller as it stands"
            onClick={running ? task.stop : analyse}
          >
            {running ? 'Stop' : 'Analyse'}
          </Button>
          <Button
            icon={Wand}
            disabled={tuning || obstacle !== undefined}
            title={obstacle ?? 'Tune the controller together with the multipliers'}
            onClick={synthesise}
          >
            Tune for the best guarantee
          </Button>
        </div>
        {running && (
          <p className="hint" role="status">
            Optimising the multipliers…
          </p>
        )}
        {task.error && carriesOver(asked, design) && <Message tone="error">{task.error}</Message>}
        {known && <GuaranteeTable known={known} stale={stale} chosen={chosen} onChoose={setName} />}
        <p className="hint">
          Multipliers bound a peak gain over the whole uncertain set at once. A static one serves
          all frequencies; band-wise ones each serve a few, and so give away less. The bound is
          proven at every frequency, and may lie above the true worst case.
        </p>
      </div>
      {chosen && <BandChart goal={chosen} />}
    </div>
  );
}
