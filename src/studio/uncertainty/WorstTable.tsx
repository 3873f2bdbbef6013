import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import { describeScenario, type Scenario } from '../../design/uncertainty';
import { goalType } from '../../goals';
import { FURTHEST, type Distance } from '../../robust/search/distance';
import type { Reply } from '../engine/sideWorker';
import { Button } from '../ui/Button';
import { Evidence } from '../ui/Evidence';
import { useUnits, type Units } from '../units';
import { moveProbeTo } from './probe';

/** What the panel can look into: stability, or a goal. */
export interface Subject {
  readonly goal?: string;
  readonly label: string;
  readonly worst: Scenario;
  readonly nominal: number;
  readonly value: number;
  readonly bad: boolean;
  format(value: number): string;
}

export function subjectsOf(
  design: Design,
  { abscissa, stable, goals }: Report,
  units: Units,
): Subject[] {
  const poles = abscissa && {
    label: 'Rightmost pole',
    worst: { point: abscissa.worstAt, model: abscissa.model },
    nominal: abscissa.value,
    value: abscissa.worstFound,
    bad: !stable,
    format: (value: number) => (Number.isNaN(value) ? 'not known' : units.rate.format(value)),
  };
  const ofGoals = goals.flatMap(({ name, value, worstFound = value, worstAt = {}, model, met }) => {
    const goal = design.goals.find((each) => each.name === name);
    if (!goal) return [];
    const { unit = 'plain' } = goalType(goal).reading(goal);
    return {
      goal: name,
      label: name,
      worst: { point: worstAt, model },
      nominal: value,
      value: worstFound,
      bad: met === false || !stable,
      format: (figure: number) => units[unit === 'gain' ? 'plain' : unit].format(figure, 4),
    };
  });
  return [...(poles ? [poles] : []), ...ofGoals];
}

const Where = ({ scenario }: { scenario: Scenario }) => (
  <Button look="link" title="Move the sliders here" onClick={() => moveProbeTo(scenario)}>
    {describeScenario(scenario).replaceAll(' = ', '\u00a0=\u00a0')}
  </Button>
);

interface Props {
  readonly subjects: readonly Subject[];
  readonly chosen: Subject;
  readonly distance: Reply<Distance | undefined>;
  onChoose(subject: Subject): void;
}

/** The worst case of each subject, and the distance to instability. */
export function WorstTable({ subjects, chosen, distance, onChoose }: Props) {
  const { plain } = useUnits();
  const nearest = distance.value;
  return (
    <table className="results worst-table" aria-label="Worst cases">
      <thead>
        <tr>
          <td />
          <th>Nominal</th>
          <th>
            <Evidence kind="found" />
          </th>
          <th>Where</th>
        </tr>
      </thead>
      <tbody>
        {subjects.map((subject) => (
          <tr key={subject.goal ?? ''}>
            <th scope="row">
              <label>
                <input
                  type="radio"
                  name="worst-case subject"
                  checked={subject === chosen}
                  onChange={() => onChoose(subject)}
                />
                {subject.label}
              </label>
            </th>
            <td>{subject.format(subject.nominal)}</td>
            <td data-bad={subject.bad}>{subject.format(subject.value)}</td>
            <td>
              <Where scenario={subject.worst} />
            </td>
          </tr>
        ))}
        <tr aria-busy={distance.busy}>
          <th
            scope="row"
            title="The factor by which all ranges may grow about the nominal values before a loop is unstable. A search can only bound it from above."
          >
            Distance to instability
          </th>
          <td />
          <td data-bad={nearest && nearest.value <= 1}>
            {nearest ? `× ${plain.format(nearest.value, 4)}` : distance.busy ? '…' : '–'}
          </td>
          <td>
            {nearest && <Where scenario={nearest} />}
            {distance.error ?? (!nearest && !distance.busy && `None found up to × ${FURTHEST}`)}
          </td>
        </tr>
      </tbody>
    </table>
  );
}
