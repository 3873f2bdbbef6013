import type { Design } from '../../design/design';
import { plantToReplace } from '../../io/replacePlant';
import type { Block } from '../../loop/blockType';
import { tuner } from '../engine';
import { edit, orNotify } from '../state/actions';
import { useDesign } from '../state/designStore';
import { notify } from '../state/notices';
import { useSaving } from '../storage/autosave';
import { autosave } from '../storage/documents';
import { Button } from '../ui/Button';
import { closeImport } from './importing';

interface Props {
  readonly label: string;
  readonly inputs?: number;
  readonly outputs?: number;
  /** A new design around the model. Absent while there is no model. */
  readonly create?: () => Design | Promise<Design>;
  /** Puts the model into the open design. */
  readonly replace?: (design: Design, plant: Block) => Design;
  /** Adds it to the open design as further models, if that design's plant is measured. */
  readonly add?: (design: Design, plant: Block) => Design;
}

function openNew(design: Design): void {
  const units = design.view?.units ?? useDesign.getState().design.view?.units;
  autosave.save();
  const kept = useSaving.getState().id === undefined ? '' : ' Your earlier design is under Open.';
  autosave.openOwn(units ? { ...design, view: { units } } : design);
  tuner.tune(false);
  closeImport();
  notify({
    topic: 'open',
    tone: 'info',
    message: `The model is the plant of a new design.${kept}`,
  });
}

/** The ways to use a model: in a new design, or in the open one. None loses any work. */
export function PlantActions({ label, inputs, outputs, create, replace, add }: Props) {
  const design = useDesign((state) => state.design);
  const plant = plantToReplace(design, inputs, outputs);

  const apply = (change: Props['replace'], message: string) =>
    orNotify(() => {
      if (!plant || !change) return;
      edit((current) => change(current, plant));
      closeImport();
      const action = { label: 'Undo', run: useDesign.getState().undo };
      notify({ topic: 'open', tone: 'info', message, action });
    });

  return (
    <div className="import-actions">
      {add && plant?.type === 'measured' && (
        <Button
          title="One controller must then meet the goals on every measurement."
          onClick={() => apply(add, 'The measurement is now one more model.')}
        >
          Add as a model of {plant.name.slice(0, 20)}
        </Button>
      )}
      {plant && (
        <Button
          disabled={!replace}
          title="Keeps your diagram, controller and goals. Undo brings the old plant back."
          onClick={() => apply(replace, `The model is now block ${plant.name}.`)}
        >
          Replace {plant.name.slice(0, 20)} in the open design
        </Button>
      )}
      <Button
        look="primary"
        disabled={!create}
        title="Starts a new design. The open one is kept."
        onClick={async () => create && openNew(await create())}
      >
        {label}
      </Button>
    </div>
  );
}
