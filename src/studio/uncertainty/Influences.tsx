import { useCallback } from 'react';
import type { Remote } from 'comlink';
import type { UncertaintyFace } from '../../../workers/uncertainty';
import type { Design } from '../../design/design';
import type { Point } from '../../design/uncertainty';
import { useReply } from '../engine/sideWorker';
import type { Asker } from './worker';
import type { Subject } from './WorstTable';

interface Props {
  readonly worker: Asker;
  readonly design: Design;
  readonly subject: Subject;
  readonly hints: readonly Point[];
}

/** Which uncertainties matter most: how much better the worst case would be if each were known. */
export function Influences({ worker, design, subject, hints }: Props) {
  const { goal } = subject;
  const { value, busy } = useReply(
    worker,
    useCallback(
      async (face: Remote<UncertaintyFace>) => ({
        goal,
        list: await face.influences(design, goal, hints),
      }),
      [design, goal, hints],
    ),
  );
  return (
    <table className="influences" aria-label="What matters most" aria-busy={busy}>
      <thead>
        <tr>
          <th colSpan={2} title="The bar is the share of the way back to the nominal figure.">
            What matters most
          </th>
          <th>Worst if it were known</th>
        </tr>
      </thead>
      <tbody>
        {(value && value.goal === goal ? value.list : []).map(({ name, share, stable, value }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>
              <meter aria-label={`Influence of ${name}`} value={share} />
            </td>
            <td>{stable || goal === undefined ? subject.format(value) : 'still unstable'}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
