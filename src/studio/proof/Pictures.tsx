import { useMemo } from 'react';
import type { Design } from '../../design/design';
import type { Certificate } from '../../robust/bounds/certificate';
import type { MuBounds } from '../../robust/mu/muBounds';
import { FURTHEST } from '../../robust/search/distance';
import { Legend } from '../plots/chart/Legend';
import { LineChart } from '../plots/chart/LineChart';
import { formatNumber, useUnits } from '../units';
import { BoxPicture } from './BoxPicture';
import { closingScene, muScene } from './charts';
import { useProof } from './proofStore';
import type { Subject } from './subjects';

interface SearchProps {
  readonly design: Design;
  readonly certificate: Certificate;
  readonly subject: Subject;
}

/** One subject's bounds as they close, and its boxes as they are pruned. */
export function SearchPictures({ design, certificate, subject }: SearchProps) {
  const history = useProof((proof) => proof.history);
  const partition = subject.partitionIn(useProof(({ partitions }) => partitions));
  const scene = useMemo(() => closingScene(history, subject), [history, subject]);
  const { worst, upper } = subject.boundsIn(certificate);
  const stretch = partition?.kind === 'distance' ? Math.min(upper, FURTHEST) : 1;
  return (
    <div className="proof-search">
      <div className="proof-chart">
        <Legend lines={scene.lines} />
        <LineChart label={`The bounds on ${subject.label} over time`} {...scene} />
      </div>
      {partition && <BoxPicture {...{ design, partition, stretch }} witness={worst} />}
    </div>
  );
}

function peakText({ steps, lower }: MuBounds): string {
  const [least, most] = [
    Math.max(0, ...lower.map(({ mu }) => mu)),
    Math.max(...steps.map(({ upper }) => upper)),
  ];
  return most < Infinity ? `Peak from ${formatNumber(least)} to ${formatNumber(most * 1.005)}` : '';
}

/** μ over frequency. A nominally stable loop is robustly stable if it stays below 1. */
export function MuPicture() {
  const units = useUnits();
  const mu = useProof((proof) => proof.mu);
  const error = useProof((proof) => proof.muError);
  const scene = useMemo(() => mu && muScene(mu, units), [mu, units]);
  if (!mu || !scene) return <p className="hint">{error ?? 'Nothing has been bounded yet.'}</p>;
  return (
    <div className="proof-chart">
      <header>
        <span
          className="hint"
          title="The ranges must grow by the factor 1/μ to put a pole on the axis at that frequency."
        >
          {peakText(mu)}
        </span>
        <Legend lines={scene.lines} />
      </header>
      <LineChart label="Bounds on μ over frequency" {...scene} />
    </div>
  );
}
