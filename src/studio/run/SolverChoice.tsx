import { SOLVERS, solverNamed } from '../../solvers';
import { settingsOf, withSettings } from '../engine/settings';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { openTool } from '../state/layoutStore';
import { Button } from '../ui/Button';
import { Fold, Message, Row } from '../ui/layout';
import { SolverSelect } from './SolverSelect';
import { useObstacles } from './useObstacles';

/** The solvers that apply to the design, and why the others do not. */
export default function SolverChoice() {
  const design = useDesign((state) => state.design);
  const obstacles = useObstacles(design);
  const chosen = settingsOf(design).solver;
  const { label, summary, slow } = solverNamed(chosen);
  const excluded = SOLVERS.filter(({ name }) => obstacles?.[name]);
  const reasons = [...new Set(excluded.map(({ name }) => obstacles?.[name]))];
  const refused = excluded.some(({ name }) => name === chosen);
  return (
    <>
      <Row label="Solver" help={summary}>
        <SolverSelect
          label="Solver"
          value={chosen}
          obstacles={obstacles}
          onChange={(solver) => edit((present) => withSettings(present, { solver }))}
        />
      </Row>
      {refused && <Message tone="warning">{label} does not apply here. Choose another.</Message>}
      {slow && !refused && (
        <p className="hint">Too slow to follow a drag: it tunes when you let go.</p>
      )}
      {excluded.length > 0 && (
        <Fold title={`Why ${excluded.length} of ${SOLVERS.length} do not apply`} open={refused}>
          {reasons.map((reason) => (
            <p key={reason} className="hint">
              <strong>
                {excluded
                  .flatMap((each) => (obstacles?.[each.name] === reason ? each.label : []))
                  .join(', ')}
                .
              </strong>{' '}
              {reason}
            </p>
          ))}
        </Fold>
      )}
      <p className="hint">
        <Button look="link" onClick={() => openTool('solvers')}>
          Compare solvers
        </Button>
      </p>
    </>
  );
}
