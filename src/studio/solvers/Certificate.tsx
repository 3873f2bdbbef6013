import { Download, RefreshCw } from 'lucide-react';
import { useCallback, useEffect, useState } from 'react';
import type { SolversFace } from '../../../workers/solvers';
import type { Design } from '../../design/design';
import type { Certificate as Found, Proof } from '../../tuning/bmi/certificate';
import { useTask } from '../engine/task';
import { isSameProblem } from '../state/changes';
import { currentDesign, useCurrentDesign } from '../state/designStore';
import { fileName, saveAs } from '../storage/saveAs';
import { Button } from '../ui/Button';
import { Segmented } from '../ui/choices';
import { Evidence } from '../ui/Evidence';
import { Message } from '../ui/layout';
import { formatNumber } from '../units';
import { WORKER } from './shared';

/** Of a larger matrix only this corner is shown. */
const SHOWN = 24;

const nameOf = ({ goal, model }: Proof) => `${goal ?? 'Stability'}${model ? `, ${model}` : ''}`;

function save(certificate: Found, { title = 'design' }: Design): void {
  const file = new Blob([JSON.stringify(certificate)], { type: 'application/json' });
  saveAs(fileName(`${title} certificate`, 'json'), file);
}

export default function Certificate() {
  const design = useCurrentDesign();
  const { value, status, error, start } = useTask<SolversFace, { design: Design; found: Found }>(
    WORKER,
  );
  const [selected, setSelected] = useState(0);
  const compute = useCallback(() => {
    const now = currentDesign();
    start(async (worker) => ({ design: now, found: await worker.certificate(now) }));
  }, [start]);
  useEffect(compute, [compute]);

  const stale = value && !isSameProblem(value.design, design);
  const { proofs = [], notes = [] } = value?.found ?? {};
  const proof = proofs[selected] ?? proofs.at(0);
  return (
    <div className="solver-tool certificate">
      <div className="toolbar">
        <Button
          look={stale ? 'primary' : 'plain'}
          icon={RefreshCw}
          disabled={status === 'running'}
          onClick={compute}
        >
          Recompute
        </Button>
        <Button
          icon={Download}
          disabled={!proof || stale}
          onClick={() => value && save(value.found, value.design)}
        >
          Export certificate
        </Button>
        <span role="status">
          {status === 'running' && <span className="hint">Computing…</span>}
          {stale && <Evidence kind="stale" />}
        </span>
      </div>
      {error && <Message tone="error">There is no certificate. {error}</Message>}
      {notes.map((note) => (
        <Message key={note} tone="info">
          {note}
        </Message>
      ))}
      {proof && (
        <div className="split" data-stale={stale}>
          <div className="rows">
            <table className="results" aria-label="Proofs">
              <thead>
                <tr>
                  <th>Of</th>
                  <th>Claim</th>
                  <th title="The largest eigenvalue of the inequalities, scaled to a diagonal of −1. It must be negative.">
                    Residual
                  </th>
                  <th>Check</th>
                </tr>
              </thead>
              <tbody>
                {proofs.map((each, k) => (
                  <tr
                    key={k}
                    aria-label={nameOf(each)}
                    data-selected={each === proof}
                    onClick={() => setSelected(k)}
                  >
                    <th scope="row">
                      <Button look="link" aria-pressed={each === proof}>
                        {nameOf(each)}
                      </Button>
                    </th>
                    <td>{each.claim.replace('= -', '= −')}</td>
                    <td>{formatNumber(each.residual, 2)}</td>
                    <td>{stale ? '–' : <Check proof={each} />}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <Matrices proof={proof} />
        </div>
      )}
    </div>
  );
}

function Check({ proof: { verified, provesLimit, rounding } }: { proof: Proof }) {
  if (!verified) return <span className="bad">failed</span>;
  return (
    <Evidence
      kind="proven"
      tone={provesLimit === false ? undefined : 'good'}
      title={`The residual is negative by more than rounding can change it, which is ${formatNumber(rounding, 1)}.`}
    >
      {provesLimit === false ? 'proven, short of the goal' : 'proven'}
    </Evidence>
  );
}

function Matrices({ proof: { matrices, inequality } }: { proof: Proof }) {
  const [wanted, setWanted] = useState<keyof Proof['matrices']>('X');
  const names = (['X', 'A', 'B', 'C', 'D'] as const).filter((name) => matrices[name]);
  const name = names.includes(wanted) ? wanted : 'X';
  const rows = matrices[name] ?? [];
  const cut = Math.max(rows.length, rows[0].length) > SHOWN;
  return (
    <div className="matrices">
      <div className="inline">
        <Segmented<typeof wanted>
          label="Matrix"
          value={name}
          options={names}
          onChange={setWanted}
        />
        <span className="hint">
          {rows.length}×{rows[0].length}
          {cut && ', in part: the export has all'}
        </span>
        <span>{inequality}</span>
      </div>
      <div className="rows" tabIndex={0} role="group" aria-label={`Matrix ${name}`}>
        <table>
          <tbody>
            {rows.slice(0, SHOWN).map((row, i) => (
              <tr key={i}>
                {row.slice(0, SHOWN).map((entry, j) => (
                  <td key={j}>{formatNumber(entry, 4)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
