import { List } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState } from 'react';
import type { LoopMargins } from '../../../views/loopMargins';
import type { PlotData } from '../../../views/plotData';
import { Button } from '../../ui/Button';
import { Select } from '../../ui/choices';
import type { Units } from '../../units';
import { formatRatio, marginFigures, peakFigures } from './figures';

function Table({ caption, heading, rows }: { caption: string; heading: string; rows: string[][] }) {
  if (rows.length === 0) return <p>No {caption.toLowerCase()}.</p>;
  return (
    <table>
      <caption>{caption}</caption>
      <thead>
        <tr>
          <th>Frequency</th>
          <th>{heading}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([at, value], k) => (
          <tr key={k}>
            <td>{at}</td>
            <td>{value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Details({ margins, units }: { margins: LoopMargins; units: Units }) {
  const { stable, encirclements, openLoopUnstablePoles, note } = margins;
  const at = (frequency: number) => units.frequency.format(frequency, 4);
  const figures = [
    ...(stable ? [...marginFigures([margins], units), ...peakFigures([margins], units)] : []),
    { name: 'Unstable open-loop poles', value: openLoopUnstablePoles ?? 'not counted' },
    { name: 'Clockwise turns about −1', value: encirclements ?? 'endless' },
  ];
  return (
    <>
      {!stable && (
        <strong>The closed loop is unstable. These crossings are not margins of safety.</strong>
      )}
      <dl>
        {figures.map(({ name, value }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Table
        caption="Gain crossings"
        heading={stable ? 'Phase margin' : 'Phase + 180°'}
        rows={margins.phaseMargins.map(({ frequency, degrees }) => [
          at(frequency),
          units.degrees.format(degrees),
        ])}
      />
      {note && <p>{note}</p>}
      <Table
        caption="Phase crossings"
        heading={stable ? 'Gain margin' : '1 / gain'}
        rows={margins.gainMargins.map(({ frequency, ratio }) => [
          at(frequency),
          formatRatio(ratio, units),
        ])}
      />
    </>
  );
}

/** A button that lists every crossing of a loop, for one model at a time. */
export function Crossings({ data: { models }, units }: { data: PlotData; units: Units }) {
  const [chosen, setChosen] = useState<string>();
  const { name, margins } = models.find((model) => model.name === chosen) ?? models[0];
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <Button look="link" icon={List} aria-label="Crossings" title="Every crossing">
          <span>Crossings</span>
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="menu crossings"
          aria-label="All crossings"
          side="top"
          align="end"
          sideOffset={6}
          collisionPadding={8}
        >
          {models.length > 1 && (
            <Select
              label="Model"
              value={name}
              options={models.map((model) => model.name)}
              onChange={setChosen}
            />
          )}
          {margins && <Details margins={margins} units={units} />}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
