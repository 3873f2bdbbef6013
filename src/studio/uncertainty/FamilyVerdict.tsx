import { Crosshair, ShieldCheck, TriangleAlert } from 'lucide-react';
import type { Report } from '../../design/report';
import { describeScenario } from '../../design/uncertainty';
import { useCertificate } from '../state/proofStore';
import './uncertainty.css';

const ROLES = [
  ['nominal', 'nominal'],
  ['worst', 'worst found'],
  ['sample', 'sampled'],
];

function wordsFor({ stable, nominallyStable, abscissa }: Report): string {
  if (stable) return 'Stable in the worst case found';
  if (!nominallyStable || !abscissa) return 'Unstable, even nominally';
  return `Unstable at ${describeScenario({ point: abscissa.worstAt, model: abscissa.model })}`;
}

/** Above the plots of an uncertain design: its stability, and the key to its curves. */
export default function FamilyVerdict({ report }: { report: Report }) {
  const proven = useCertificate()?.robustlyStable === true && report.stable;
  const Icon = proven ? ShieldCheck : report.stable ? Crosshair : TriangleAlert;
  return (
    <>
      <p
        className="verdict"
        role="status"
        aria-label="Stability"
        data-tone={report.stable ? 'stable' : 'unstable'}
        title={
          report.stable && !proven
            ? 'A search found no unstable loop. That is not a proof.'
            : undefined
        }
      >
        <Icon size={15} aria-hidden />
        <span>{proven ? 'Proven stable for the whole set' : wordsFor(report)}</span>
      </p>
      <ul className="family-key hint" aria-label="Curves">
        {ROLES.map(([role, words]) => (
          <li key={role}>
            <i className={role} />
            {words}
          </li>
        ))}
      </ul>
    </>
  );
}
