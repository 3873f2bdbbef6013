import { useMemo } from 'react';
import type { Design } from '../../design/design';
import type { Certificate } from '../../robust/bounds/certificate';
import type { MuBounds } from '../../robust/mu/muBounds';
import { FURTHEST } from '../../robust/search/distance';
import { Legend } from '../plots/chart/Legend';
import { LineChart } from '../plots/chart/LineChart';
import { useProof } from '../state/proofStore';
import { formatNumber, useUnits } from '../units';
import { BoxPicture } from './BoxPicture';
import { closingScene, muScene } from './charts';

import type { Subject } from './subjects';

interface BoxesProps {
  readonly design: Design;
  readonly certificate: Certificate;
  readonly subject: Subject;
}

/** One subject's bounds as they close. */
export function Closing({ subject }: { subject: Subject }) {
  const history = useProof((proof) => proof.history);
  const scene = useMemo(() => closingScene(history, subject), [history, subject]);
  return (
    <div className="proof-chart">
      <header>
        <h3>{subject.label}</h3>
        <Legend lines={scene.lines} />
      </header>
      <LineChart label={`The bounds on ${subject.label} over time`} {...scene} />
    </div>
  );
}

/** One subject's boxes as they are pruned. */
export function Boxes({ design, certificate, subject }: BoxesProps) {
  const partition = subject.partitionIn(useProof(({ partitions }) => partitions));
  const { worst, upper } = subject.boundsIn(certificate);
  const stretch = partition?.kind === 'distance' ? Math.min(upper, FURTHEST) : 1;
  return partition && <BoxPicture {...{ design, partition, stretch }} witness={worst} />;
}

function peakText({ steps, lower }: MuBounds): string {
  const [least, most] = [
    Math.max(0, ...lower.map(({ mu }) => mu)),
    Math.max(...steps.map(({ upper }) => upper)),
  ];
  return most < Infinity
    ? `μ peaks at ${formatNumber(least)} to ${formatNumber(most * 1.005)}`
    : 'μ';
}

/** μ over frequency. A nominally stable loop is robustly stable if it stays below 1. */
export function Mu() {
  const units = useUnits();
  const mu = useProof((proof) => proof.mu);
  const error = useProof((proof) => proof.muError);
  const scene = useMemo(() => mu && muScene(mu, units), [mu, units]);
  if (!mu || !scene)
    return <p className="hint proof-chart">{error ?? 'μ has not been bounded yet.'}</p>;
  return (
    <div className="proof-chart">
      <header>
        <h3 title="The ranges must grow by the factor 1/μ to put a pole on the axis at that frequency.">
          {peakText(mu)}
        </h3>
        <Legend lines={scene.lines} />
      </header>
      <LineChart label="Bounds on μ over frequency" {...scene} />
    </div>
  );
}
