import { ChevronDown, Ellipsis, Maximize2, Minimize2, X } from 'lucide-react';
import { memo } from 'react';
import { isOneOf, plotKey, TIME_PLOTS, type PlotSpec } from '../../views/plotSpec';
import type { PlotFormat } from '../export/savePlot';
import { useDesign } from '../state/designStore';
import { Button, IconButton } from '../ui/Button';
import { Menu, MenuItem } from '../ui/Menu';
import type { Subject } from './kinds';
import { addFromPlot, drawablesOf, offersOf, type Drawable } from './newGoals';
import { closePlot, moveToFront, useAttention } from './openPlots';
import { plotsLimits, showComparison, showLimits } from './overlays';

interface ActionProps {
  readonly spec: PlotSpec;
  /** The plot as it is when asked: these controls are not redrawn for every iterate. */
  subject(): Subject;
  onDraw(drawable: Drawable): void;
  onSave(format: PlotFormat): void;
}

function Items({ spec, subject, onDraw, onSave }: ActionProps) {
  const shown = subject();
  const drawn = shown.data.models.length > 0;
  return (
    <>
      {(drawn ? offersOf(shown) : []).map(({ label, goal }) => (
        <MenuItem key={label} onSelect={() => addFromPlot(shown, goal())}>
          {label}
        </MenuItem>
      ))}
      {(drawn ? drawablesOf(shown) : []).map((drawable) => (
        <MenuItem key={drawable.label} onSelect={() => onDraw(drawable)}>
          {drawable.label}
        </MenuItem>
      ))}
      {drawn && <hr />}
      <MenuItem onSelect={() => moveToFront(spec)}>Move to the front</MenuItem>
      <MenuItem onSelect={() => showComparison(true)}>Compare with rules and snapshots</MenuItem>
      {spec.type === 'step' && (
        <MenuItem onSelect={() => showLimits(!plotsLimits(useDesign.getState().design))}>
          {plotsLimits(useDesign.getState().design)
            ? 'Stop simulating limits'
            : 'Simulate output limits'}
        </MenuItem>
      )}
      <hr />
      {(['SVG', 'PNG', 'CSV'] as const).map((format) => (
        <MenuItem key={format} onSelect={() => onSave(format)} disabled={!drawn}>
          {`Save as ${format}`}
        </MenuItem>
      ))}
    </>
  );
}

export const PlotActions = memo(function PlotActions({
  unbounded,
  ...props
}: ActionProps & { unbounded: boolean }) {
  const { spec, subject } = props;
  const enlarged = useAttention((state) => state.enlarged === plotKey(spec));
  return (
    <div className="plot-actions">
      {unbounded && isOneOf(TIME_PLOTS, spec.type) && (
        <Button look="link" onClick={() => addFromPlot(subject(), offersOf(subject())[0].goal())}>
          Bound it
        </Button>
      )}
      <Menu align="end" trigger={<IconButton label="More" icon={Ellipsis} />}>
        <Items {...props} />
      </Menu>
      <IconButton
        label={enlarged ? 'Show all plots' : 'Enlarge'}
        icon={enlarged ? Minimize2 : Maximize2}
        onClick={() => useAttention.setState({ enlarged: enlarged ? undefined : plotKey(spec) })}
      />
      <IconButton label="Close plot" icon={X} onClick={() => closePlot(spec)} />
    </div>
  );
});

interface TitleProps {
  readonly name: string;
  readonly of: string;
  readonly expanded: boolean;
  onToggle(): void;
}

export function PlotTitle({ name, of, expanded, onToggle }: TitleProps) {
  return (
    <h2>
      <button
        type="button"
        aria-expanded={expanded}
        title="Choose what this plot shows"
        onClick={onToggle}
      >
        {name} <span>{of}</span>
        <ChevronDown size={13} aria-hidden />
      </button>
    </h2>
  );
}
