import type { Remote } from 'comlink';
import { useCallback, useMemo, useState } from 'react';
import type { UncertaintyFace } from '../../../workers/uncertainty';
import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import { isUncertain } from '../../design/uncertainty';
import { useReply } from '../engine/sideWorker';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { useUnits } from '../units';
import { Influences } from './Influences';
import { MapView } from './MapView';
import { useHeld, useUncertaintyWorker } from './worker';
import { subjectsOf, WorstTable } from './WorstTable';
import '../export/panels.css';
import './uncertainty.css';

function Findings({ design, report }: { design: Design; report: Report }) {
  const worker = useUncertaintyWorker();
  const units = useUnits();
  const subjects = useMemo(() => subjectsOf(design, report, units), [design, report, units]);
  const hints = useMemo(() => subjects.map(({ worst }) => worst.point), [subjects]);
  const [goal, setGoal] = useState<string>();
  const chosen = subjects.find((subject) => subject.goal === goal) ?? subjects[0];
  const distance = useReply(
    worker,
    useCallback(
      (face: Remote<UncertaintyFace>) => face.distanceToInstability(design, { hints }),
      [design, hints],
    ),
  );
  const common = { worker, design, subject: chosen };
  return (
    <>
      <div className="stack">
        <WorstTable
          {...{ subjects, chosen, distance }}
          onChoose={(subject) => setGoal(subject.goal)}
        />
        <Influences {...common} hints={hints} />
      </div>
      <MapView {...common} distance={distance.value?.value} />
    </>
  );
}

/** Where an uncertain design is worst, what matters most, and a map of its stability. */
export default function WorstCasePanel() {
  const uncertain = useDesign(({ design }) => isUncertain(design));
  const dragging = useDesign(({ gesture }) => gesture !== 'none');
  const { shown, report, pending, status, stale } = useRun();
  const settled = !pending && !dragging && status === 'idle';
  const [design, held] = [useHeld(shown, settled), useHeld(report, settled)];
  if (!uncertain) {
    return (
      <p className="hint">
        Nothing is uncertain yet. Click a number under “Make uncertain”, or the ± beside one, or add
        a block of unmodelled dynamics to the diagram.
      </p>
    );
  }
  if (!design || !held?.abscissa)
    return <p className="hint">{stale ? 'The design is incomplete.' : 'Searching…'}</p>;
  return (
    <div className="worst-case" data-outdated={!settled || stale || undefined}>
      <Findings design={design} report={held} />
    </div>
  );
}
