import { ChevronDown } from 'lucide-react';
import { isLoose } from '../../design/wiringEdits/ports';
import { isOneOf, LOOP_PLOTS, type PlotSpec } from '../../views/plotSpec';
import { useDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { Select } from '../ui/choices';
import { Menu, MenuItem } from '../ui/Menu';
import { listed } from './kinds/style';
import type { Wiring } from './kinds/subject';
import { newPlot, OFFERED } from './newPlots';
import { replacePlot } from './openPlots';
import { TYPE_NAMES } from './titles';

/** Of a wider vector, only the whole is offered. */
const MOST_CHANNELS = 12;

interface Props {
  readonly spec: PlotSpec;
  readonly wiring: Wiring;
}

/** The controls that choose what a plot shows. */
export function PlotSettings({ spec, wiring }: Props) {
  const blocks = useDesign(({ design }) => design.blocks);
  const { signals } = wiring.aliases;
  const { type } = spec;
  const change = (fields: Partial<PlotSpec>) => replacePlot(spec, { ...spec, ...fields });
  const options = (scalar: boolean) =>
    [...signals.widths]
      .filter(([name]) => !isLoose(name))
      .flatMap(([name, width]) =>
        width === 1
          ? [name]
          : [...(scalar ? [] : [name]), ...signals.channels([name]).slice(0, MOST_CHANNELS)],
      );
  const signal = (field: 'from' | 'to' | 'at', label: string) => (
    <label>
      {label}
      <Select
        label={label}
        value={listed(spec[field])}
        options={options(field === 'at' && type !== 'bode')}
        onChange={(name) => name !== listed(spec[field]) && change({ [field]: [name] })}
      />
    </label>
  );
  const toggled = (name: string) =>
    spec.open.includes(name) ? spec.open.filter((cut) => cut !== name) : [...spec.open, name];
  const looped = isOneOf(LOOP_PLOTS, type);

  return (
    <div className="plot-settings" role="group" aria-label="What the plot shows">
      <Select
        label="Type of plot"
        value={type}
        options={[...new Set([...OFFERED.map(([offered]) => offered), type])].map(
          (offered) => [offered, TYPE_NAMES[offered]] as const,
        )}
        onChange={(next) => replacePlot(spec, newPlot(next, wiring, spec))}
      />
      {type === 'poles' && (
        <Select
          label="Poles of"
          value={spec.block ?? ''}
          options={[
            ['', 'closed loop'],
            ...blocks.filter((block) => block.type !== 'sum').map(({ name }) => name),
          ]}
          onChange={(block) => change({ block })}
        />
      )}
      {looped && signal('at', 'At')}
      {!looped && !spec.block && signal('from', type === 'gang' ? 'Control' : 'From')}
      {!looped &&
        (type === 'initial' || !spec.block) &&
        signal('to', type === 'gang' ? 'Output' : 'To')}
      <Menu
        trigger={
          <Button look="quiet">
            {spec.open.length > 0 ? `Open at ${listed(spec.open)}` : 'Open loops'}
            <ChevronDown size={14} aria-hidden />
          </Button>
        }
      >
        {options(false).map((name) => (
          <MenuItem
            key={name}
            checked={spec.open.includes(name)}
            onSelect={() => change({ open: toggled(name) })}
          >
            {name}
          </MenuItem>
        ))}
      </Menu>
    </div>
  );
}
