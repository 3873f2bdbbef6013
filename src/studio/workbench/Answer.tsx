import type { Result } from '../../io/workbench/solve';
import type { ConstraintRow } from '../../io/workbench/prepare';
import { headline, VERDICT_WORDS } from '../../io/workbench/verdict';
import { counted } from '../../lti/inputError';
import { Message } from '../ui/layout';
import { formatNumber } from '../units';
import { Convergence, Plot } from './Charts';
import { wordFor } from './SolverOptions';
import { Values } from './Values';

/** Of more constraints, only the worst are listed. */
const MOST_ROWS = 60;

function Margins({ rows }: { rows: readonly ConstraintRow[] }) {
  const listed =
    rows.length <= MOST_ROWS
      ? rows
      : rows.toSorted((a, b) => a.margin - b.margin).slice(0, MOST_ROWS);
  return (
    <table className="margins" aria-label="Constraints">
      <thead>
        <tr>
          <th scope="col">Constraint</th>
          <th
            scope="col"
            title="The least eigenvalue or entry of the larger side less the smaller, recomputed from the values shown"
          >
            Margin
          </th>
          <th scope="col">Check</th>
        </tr>
      </thead>
      <tbody>
        {listed.map(({ line, text, count, margin, verdict }, k) => (
          <tr key={k}>
            <th scope="row" title={text}>
              {line && <small>{line}</small>}
              <code>{text}</code>
              {count > 1 && <em>worst of {count}</em>}
            </th>
            <td>{formatNumber(margin, 3)}</td>
            <td data-verdict={verdict}>{VERDICT_WORDS[verdict]}</td>
          </tr>
        ))}
      </tbody>
      {listed.length < rows.length && (
        <caption>
          The {MOST_ROWS} least margins of {rows.length}.
        </caption>
      )}
    </table>
  );
}

/** What the solver has found so far. `stopped` if the user ended it there. */
export function Answer({ result, stopped }: { result: Result; stopped: boolean }) {
  const { history, seconds, solver, dimacs, examined } = result;
  const { title, tone, detail } = headline(result, stopped);
  const steps = counted(history.at(-1)?.iteration ?? 0, 'Newton step');
  return (
    <>
      <div className="headline" data-tone={tone}>
        <p role="status" aria-label="Outcome">
          <strong>{title}</strong>
          {examined?.objective !== undefined && (
            <span>objective {formatNumber(examined.objective, 8)}</span>
          )}
        </p>
        <p>{detail}</p>
        <p
          className="hint"
          title={
            dimacs && `DIMACS errors: ${dimacs.map((error) => formatNumber(error, 2)).join(', ')}`
          }
        >
          {wordFor(solver)} · {steps} · {formatNumber(seconds, 2)} s
          {dimacs &&
            examined &&
            ` · largest DIMACS error ${formatNumber(Math.max(...dimacs.map(Math.abs)), 2)}`}
        </p>
      </div>
      <Convergence history={history} />
      {examined && (
        <>
          {examined.rows.length > 0 && <Margins rows={examined.rows} />}
          {examined.problems.map((problem, k) => (
            <Message key={k} tone="warning">
              {problem}
            </Message>
          ))}
          {examined.plots.map((vectors, k) => (
            <Plot key={k} vectors={vectors} />
          ))}
          <Values shown={examined.shown} />
        </>
      )}
    </>
  );
}
