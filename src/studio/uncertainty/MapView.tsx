import type { Remote } from 'comlink';
import { useCallback, useState } from 'react';
import type { UncertaintyFace } from '../../../workers/uncertainty';
import type { Design } from '../../design/design';
import { useReply } from '../engine/sideWorker';
import { Select } from '../ui/choices';
import { Evidence } from '../ui/Evidence';
import { Message } from '../ui/layout';
import { MapPicture } from './MapPicture';
import type { Asker } from './worker';
import type { Subject } from './WorstTable';

/** The map reaches beyond the box by between these factors, to show the nearest instability. */
const REACH = [1.25, 4];

interface Props {
  readonly worker: Asker;
  readonly design: Design;
  readonly subject: Subject;
  /** The distance to instability, if one was found. */
  readonly distance?: number;
}

/** Stability, and a goal's verdict, over two parameters. The others are held at the worst case. */
export function MapView({ worker, design, subject, distance = 1 }: Props) {
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const names = Object.entries(design.parameters ?? {})
    .filter(([, { uncertain, range }]) => uncertain && range && range[0] < range[1])
    .map(([name]) => name);
  const [x, y] = new Set([...chosen.filter((name) => names.includes(name)), ...names]);
  const {
    goal,
    worst: { point: through },
  } = subject;
  const reach = 1.2 * distance > REACH[1] ? REACH[0] : Math.max(1.2 * distance, REACH[0]);
  const request = useCallback(
    async (face: Remote<UncertaintyFace>) => {
      const axes = [x, y] as const;
      const map = await face.stabilityMap(design, { axes, through, reach, goal });
      return { design, axes, through, map };
    },
    [design, x, y, through, reach, goal],
  );
  const { value, error, busy } = useReply(worker, y === undefined ? undefined : request);
  if (y === undefined)
    return <p className="hint">With two uncertain parameters, a map of stability appears here.</p>;
  const kinds = new Set(value?.map.cells.map(({ kind }) => kind));
  return (
    <section className="stability-map" aria-label="Stability map" aria-busy={busy}>
      <header className="inline">
        <h3>Stability</h3>
        <Evidence kind="sampled" />
        <Select
          label="Parameter up"
          value={y}
          options={names}
          onChange={(name) => setChosen([name === x ? y : x, name])}
        />
        over
        <Select
          label="Parameter across"
          value={x}
          options={names}
          onChange={(name) => setChosen([name, name === y ? x : y])}
        />
      </header>
      {error && <Message tone="error">{error}</Message>}
      {value && <MapPicture {...value} />}
      <ul className="map-key hint">
        <li>
          <i className="stable" /> stable, darker is worse
        </li>
        {kinds.has('missed') && (
          <li>
            <i className="missed" /> goal not met
          </li>
        )}
        {kinds.has('unstable') && (
          <li>
            <i className="unstable" /> unstable
          </li>
        )}
        {kinds.has('meaningless') && (
          <li>
            <i className="meaningless" /> no loop
          </li>
        )}
        <li>+ nominal</li>
        <li>◯ worst found{Object.keys(through).length > 2 && ', where the others are held'}</li>
      </ul>
    </section>
  );
}
