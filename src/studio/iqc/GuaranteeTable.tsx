import { boundText, isBound, type GoalGuarantee } from '../../design/guarantee';
import { counted } from '../../lti/inputError';
import { Button } from '../ui/Button';
import { Evidence } from '../ui/Evidence';
import type { Known } from './guaranteeStore';

interface Props {
  readonly known: Known;
  readonly stale: boolean;
  /** The goal whose bands are drawn. */
  readonly chosen?: GoalGuarantee;
  onChoose(name: string): void;
}

const STATIC = {
  analysis: 'With one multiplier for all frequencies.',
  synthesis:
    'With one multiplier for all frequencies, on a fine grid, with another controller that was tuned for it.',
};

export function GuaranteeTable({ known: { guarantee, by }, stale, chosen, onChoose }: Props) {
  const evidence = (holds: boolean, good: boolean) =>
    stale ? (
      <Evidence kind="stale" />
    ) : holds ? (
      <Evidence kind="proven" tone={good ? 'good' : undefined} />
    ) : (
      'not proven'
    );
  return (
    <>
      <table className="results" aria-label="Guarantees">
        <thead>
          <tr>
            <td />
            <th title={STATIC[by]}>Static</th>
            <th>Band-wise</th>
            <th>Status</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row" colSpan={3}>
              Robust stability
            </th>
            <td>{evidence(guarantee.robustlyStable, true)}</td>
          </tr>
          {guarantee.goals.map((goal) => {
            const { name, bound, atLeast, staticBound, bands, met } = goal;
            const count = counted(bands.length, 'band');
            return (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>{boundText(staticBound, atLeast)}</td>
                <td>
                  <strong>{boundText(bound, atLeast)}</strong>{' '}
                  {isBound(bound) &&
                    (goal === chosen ? (
                      <span className="hint">{count}</span>
                    ) : (
                      <Button look="link" onClick={() => onChoose(name)}>
                        {count}
                      </Button>
                    ))}
                </td>
                <td>
                  {evidence(isBound(bound), met === true)}{' '}
                  {!stale && isBound(bound) && met === false && 'short of its limit'}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {guarantee.goals.map(
        ({ name, note }) =>
          note && (
            <p key={name} className="hint">
              {name}: {note}
            </p>
          ),
      )}
    </>
  );
}
