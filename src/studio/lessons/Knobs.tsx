import { patchParameter } from '../../design/modelEdits';
import { Slider } from '../inspector/Slider';
import { clamp } from '../plots/chart/scale';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { NumberInput } from '../ui/inputs';

/** The parameters that the lesson leaves to the student's hand, such as those of weights. */
export function Knobs() {
  const names = useDesign(({ design }) => design.lesson?.controller);
  const parameters = useDesign(({ design }) => design.parameters);
  return Object.entries(parameters ?? {})
    .filter(([name, { tune }]) => names?.includes(name) && !tune)
    .map(([name, { value, range: [min, max] = [-Infinity, Infinity] }]) => {
      const set = (next: number) =>
        edit((design) => patchParameter(design, name, { value: clamp(next, min, max) }));
      return (
        <div key={name} className="knob-row">
          <span className="caption">{name}</span>
          <Slider label={name} {...{ value, min, max }} onChange={set} />
          <NumberInput label={`Value of ${name}`} value={value} onChange={set} />
        </div>
      );
    });
}
