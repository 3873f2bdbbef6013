import { describeScenario } from '../../design/uncertainty';
import type { Certificate } from '../../robust/bounds/certificate';
import { sidesOf } from '../../robust/bounds/rounding';
import { Button } from '../ui/Button';
import { Evidence } from '../ui/Evidence';
import { moveProbeTo } from '../uncertainty/probe';
import type { Subject } from './subjects';

interface Props {
  readonly certificate: Certificate;
  readonly subjects: readonly Subject[];
  readonly chosen: Subject;
  readonly running: boolean;
  readonly stale: boolean;
  onChoose(subject: Subject): void;
}

function Row({
  subject,
  certificate,
  chosen,
  running,
  stale,
  onChoose,
}: Props & { subject: Subject }) {
  const bounds = subject.boundsIn(certificate);
  const verdict = subject.verdictIn(certificate);
  const digits = Math.max(4, Math.ceil(1 - Math.log10(certificate.tolerance)));
  const { found, proven } = sidesOf(bounds, digits);
  const above = bounds.attained === 'lower';
  const bounded = bounds.closed || (above ? proven < Infinity : proven > 0);
  const scenario = { point: bounds.worst, model: bounds.model };
  const attained = Object.keys(bounds.worst).length > 0 && found > -Infinity;
  return (
    <tr>
      <th scope="row">
        <label title={subject.help}>
          <input
            type="radio"
            name="proof subject"
            checked={subject === chosen}
            onChange={() => onChoose(subject)}
          />
          {subject.label}
        </label>
      </th>
      <td className={verdict === false ? 'bad' : undefined}>
        {attained ? subject.unit.format(found, digits) : '–'}
      </td>
      <td
        className={verdict === true && bounded && !stale ? 'good' : undefined}
        title={bounds.note}
      >
        {bounded
          ? `${above ? '≤' : '≥'}\u00a0${subject.unit.format(proven, digits)}`
          : running && !bounds.note
            ? '…'
            : 'no bound'}
      </td>
      <td>
        {attained && (
          <Button
            look="link"
            title="Show this loop in the plots"
            onClick={() => moveProbeTo(scenario)}
          >
            {describeScenario(scenario).replaceAll(' = ', '\u00a0=\u00a0')}
          </Button>
        )}
      </td>
    </tr>
  );
}

/** For each subject the worst case found, the proven bound, and the witness. */
export function BoundsTable(props: Props) {
  return (
    <table className="results worst-table" aria-label="Bounds">
      <thead>
        <tr>
          <td />
          <th>
            <Evidence kind="found" />
          </th>
          <th>
            <Evidence kind={props.stale ? 'stale' : 'proven'} />
          </th>
          <th>Witness</th>
        </tr>
      </thead>
      <tbody>
        {props.subjects.map((subject) => (
          <Row key={subject.key} subject={subject} {...props} />
        ))}
      </tbody>
    </table>
  );
}
