import type { Design } from '../../design/design';
import { goalType } from '../../goals';
import type { Bounds, Certificate, Partition, Verdict } from '../../robust/bounds/certificate';
import { unit, type Unit, type Units } from '../units';

/** One row of a certificate. */
export interface Subject {
  readonly key: string;
  readonly label: string;
  readonly help?: string;
  readonly unit: Unit;
  boundsIn(certificate: Certificate): Bounds;
  /** Whether it is as it should be; null if nothing is asked of it. */
  verdictIn(certificate: Certificate): Verdict | null;
  partitionIn(partitions: readonly Partition[]): Partition | undefined;
}

const FACTOR: Unit = {
  ...unit(''),
  format: (value, digits) => `×\u00a0${unit('').format(value, digits)}`,
};

const ofKind = (wanted: Partition['kind']) => (partitions: readonly Partition[]) =>
  partitions.find(({ kind }) => kind === wanted);

export function subjectsOf(design: Design, units: Units): Subject[] {
  const verdictIn = ({ robustlyStable }: Certificate) => robustlyStable;
  const goals = design.goals.filter(({ off }) => !off);
  return [
    {
      key: 'abscissa',
      label: 'Largest real part',
      help: 'Of any closed-loop pole: the spectral abscissa.',
      unit: units.rate,
      boundsIn: ({ abscissa }) => abscissa,
      verdictIn,
      partitionIn: ofKind('abscissa'),
    },
    {
      key: 'distance',
      label: 'Distance to instability',
      help: 'The factor by which all ranges may grow about the nominal values before a loop is unstable.',
      unit: FACTOR,
      boundsIn: ({ distance }) => distance,
      verdictIn,
      partitionIn: ofKind('distance'),
    },
    ...goals.map((goal, k): Subject => {
      const { unit: name = 'plain', label } = goalType(goal).reading(goal);
      return {
        key: `goal ${goal.name}`,
        label: goal.name,
        help: label,
        unit: units[name === 'gain' ? 'plain' : name],
        boundsIn: (certificate) => certificate.goals[k],
        verdictIn: (certificate) => certificate.goals[k].met,
        partitionIn: (partitions) =>
          partitions.find((each) => each.goal === goal.name) ?? ofKind('abscissa')(partitions),
      };
    }),
  ];
}
