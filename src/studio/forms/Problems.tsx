import type { Problem } from '../../design/diagnose';
import { patchBlock, patchGoal } from '../../design/edits';
import { patchOverride } from '../../design/modelEdits';
import { fitSignals } from '../../design/wiringEdits/widths';
import { useDesign } from '../state/designStore';
import { edit, orNotify } from '../state/actions';
import { Button } from '../ui/Button';
import { Message } from '../ui/layout';

function applyCure({ place: { blocks = [], goal, model }, cure }: Problem): void {
  const [fields, [block]] = [cure?.fields ?? {}, blocks];
  edit((design) => {
    if (goal !== undefined) return patchGoal(design, goal, fields);
    const own = design.models?.find(({ name }) => name === model)?.blocks?.[block] ?? {};
    return model !== undefined && Object.keys(fields).some((field) => field in own)
      ? patchOverride(design, model, block, fields)
      : patchBlock(design, block, fields);
  });
}

/** Offered when a block's matrix and its signals disagree in size. */
function FitSignals({ place }: Pick<Problem, 'place'>) {
  const design = useDesign((state) => state.design);
  const block = design.blocks.find(({ name }) => name === place.blocks?.[0]);
  const fit = block && !place.goal && fitSignals(design, block);
  return (
    fit && (
      <Button onClick={() => orNotify(() => edit(fit))}>Fit the signals to {block.name}</Button>
    )
  );
}

/** Mistakes in the design, each with its cure as a button. */
export function Problems({ problems }: { problems: readonly Problem[] }) {
  return problems.map((problem) => (
    <Message key={problem.message} tone="error">
      {problem.message}
      {problem.cure && <Button onClick={() => applyCure(problem)}>{problem.cure.label}</Button>}
      <FitSignals place={problem.place} />
    </Message>
  ));
}
