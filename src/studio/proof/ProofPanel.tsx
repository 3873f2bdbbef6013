import { Play, Square } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { Design } from '../../design/design';
import { isUncertain } from '../../design/uncertainty';
import { counted } from '../../lti/inputError';
import type { Certificate } from '../../robust/bounds/certificate';
import { TOLERANCE } from '../../robust/bounds/coordinate';
import { currentDesign, useCurrentDesign } from '../state/designStore';
import { carriesOver, useProof } from '../state/proofStore';
import { Button } from '../ui/Button';
import { Select } from '../ui/choices';
import { Evidence } from '../ui/Evidence';
import { Message } from '../ui/layout';
import { formatNumber, useUnits } from '../units';
import { BoundsTable } from './BoundsTable';
import { Boxes, Closing, Mu } from './Pictures';
import { startProof, stopProof } from './proving';
import { subjectsOf } from './subjects';
import '../export/panels.css';
import '../uncertainty/uncertainty.css';
import './proof.css';

const percent = (share: number) => `${formatNumber(100 * share)}%`;

const TOLERANCES = [0.1, 0.05, 0.01, 0.001, 0.0001].map(
  (share) => [String(share), `within ${percent(share)}`] as const,
);

function Verdict({ certificate, stale }: { certificate?: Certificate; stale: boolean }) {
  const stable = certificate?.robustlyStable;
  if (stale) return <Evidence kind="stale" />;
  if (stable === true)
    return (
      <Evidence kind="proven" tone="good">
        proven stable
      </Evidence>
    );
  if (stable === false)
    return (
      <Evidence kind="found" tone="bad" title="The witness is an unstable loop in the box.">
        unstable loop found
      </Evidence>
    );
  return stable && <Evidence kind="found">undecided</Evidence>;
}

function stateOf(certificate: Certificate, running: boolean): string {
  const { complete, stopped, tolerance, abscissa, distance, goals } = certificate;
  if (complete) return `Closed within ${percent(tolerance)}`;
  if (stopped) return 'Stopped; the bounds are valid';
  if (running) return 'Searching';
  const settled =
    abscissa.closed && distance.closed && goals.every(({ closed, note }) => closed || note);
  return settled
    ? `Closed within ${percent(tolerance)} where a proof applies`
    : 'Not all bounds could be closed';
}

function summaryOf(certificate: Certificate, running: boolean): string {
  const { boxes, seconds, structure } = certificate;
  const blocks = structure.map(({ name, kind, size }) =>
    kind === 'real' && size > 1 ? `${name} (${size} times)` : name,
  );
  const work = `${boxes} ${boxes === 1 ? 'box' : 'boxes'}, ${seconds.toFixed(1)}\u00a0s`;
  return `${stateOf(certificate, running)}: ${work}.${blocks.length > 0 ? ` Δ has ${counted(blocks.length, 'block')}: ${blocks.join(', ')}.` : ''}`;
}

function Results({
  design,
  certificate,
  stale,
}: {
  design: Design;
  certificate: Certificate;
  stale: boolean;
}) {
  const units = useUnits();
  const running = useProof((proof) => proof.running);
  const subjects = useMemo(() => subjectsOf(design, units), [design, units]);
  const [key, setKey] = useState<string>();

  const chosen = subjects.find((subject) => subject.key === key) ?? subjects[0];
  const remarks = new Map(
    subjects.toReversed().map((subject) => [subject.boundsIn(certificate).note, subject.label]),
  );
  const notes = [...remarks]
    .reverse()
    .flatMap(([note, label]) => (note ? `${label}: ${note}` : []));
  return (
    <>
      <div className="stack proof-figures">
        <BoundsTable
          {...{ certificate, subjects, chosen, running, stale }}
          onChoose={(subject) => setKey(subject.key)}
        />
        <p className="hint">{summaryOf(certificate, running)}</p>
        <Closing subject={chosen} />
        {[...notes, ...certificate.notes].map((text) => (
          <p key={text} className="hint">
            {text}
          </p>
        ))}
      </div>
      <div className="proof-pictures">
        <Mu />
        <Boxes {...{ design, certificate }} subject={chosen} />
      </div>
    </>
  );
}

const prove = () => void startProof(currentDesign());

/** Proves bounds for the design on show. It starts when it is opened, and stops at an edit. */
export default function ProofPanel() {
  const now = useCurrentDesign();
  const { design, history, running, tolerance = TOLERANCE.usual, error } = useProof();
  const stale = useMemo(() => design !== undefined && !carriesOver(design, now), [design, now]);
  const certificate = history.at(-1);
  useEffect(() => {
    const { design: proven, running: stopping } = useProof.getState();
    const known = proven && !stopping && carriesOver(proven, currentDesign());
    if (isUncertain(currentDesign()) && !known) prove();
    return stopProof;
  }, []);
  useEffect(() => {
    if (stale && !carriesOver(useProof.getState().design ?? now, now)) stopProof();
  }, [stale, now]);

  if (!isUncertain(now)) {
    return (
      <p className="hint">
        Nothing is uncertain yet. Click a number under “Make uncertain”, or the ± beside one.
      </p>
    );
  }
  return (
    <div className="proof" data-stale={stale || undefined} aria-busy={running}>
      <div className="proof-bar">
        <Button
          look={running ? 'plain' : 'primary'}
          icon={running ? Square : Play}
          onClick={running ? stopProof : prove}
        >
          {running ? 'Stop' : 'Prove'}
        </Button>
        <Select
          label="Tolerance"
          value={String(tolerance)}
          options={TOLERANCES}
          onChange={(share) => {
            useProof.setState({ tolerance: Number(share) });
            prove();
          }}
        />
        <span role="status" aria-label="Robust stability">
          {!error && <Verdict {...{ certificate, stale }} />}
        </span>
      </div>
      {error && !stale && <Message tone="error">{error}</Message>}
      {design && certificate && !error && <Results {...{ design, certificate, stale }} />}
    </div>
  );
}
