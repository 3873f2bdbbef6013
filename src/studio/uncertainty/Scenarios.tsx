import { describeScenario } from '../../design/uncertainty';
import { tuneOrStop, tuner } from '../engine';
import { obstacleToTuning, settingsOf, withSettings } from '../engine/settings';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { scenariosOf, useRun } from '../state/runStore';
import { Segmented } from '../ui/choices';
import { moveProbeTo } from './probe';
import './uncertainty.css';

const AIMS = [
  ['worst', 'Worst case'],
  ['nominal', 'Nominal'],
] as const;

function tuneFor(aim: (typeof AIMS)[number][0]): void {
  tuner.stop();
  edit((design) => withSettings(design, { nominal: aim === 'nominal' || undefined }));
  tuneOrStop();
}

/** What an uncertain design is tuned for, and the scenarios as a run finds them. */
export default function Scenarios() {
  const nominal = useDesign(({ design }) => settingsOf(design).nominal);
  const obstacle = useDesign(({ design }) => obstacleToTuning(design));
  const scenarios = useRun(scenariosOf) ?? [];
  if (obstacle) return null;
  return (
    <>
      <div className="inline hint">
        Tune for
        <Segmented
          label="Tune for"
          value={nominal ? 'nominal' : 'worst'}
          options={AIMS}
          onChange={tuneFor}
        />
      </div>
      {scenarios.length > 0 && (
        <div className="scenarios hint" role="group" aria-label="Scenarios">
          Scenarios
          {scenarios.map((scenario, k) => (
            <button
              key={k}
              type="button"
              title={`${describeScenario(scenario)}. Click to plot it.`}
              aria-label={`Scenario ${k + 1}: ${describeScenario(scenario)}`}
              onClick={() => moveProbeTo(scenario)}
            >
              {k + 1}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
