import { memo, useEffect, useRef } from 'react';
import { patchBlock } from '../../design/edits';
import { controllerNames, isLocked } from '../../design/lesson';
import { shapeOf, tunableNames } from '../../design/tuneEdits';
import { renameBlock } from '../../design/wiringEdits/rename';
import { blockType } from '../../loop/blocks';
import { hasTuning, type Block } from '../../loop/blockType';
import { isSubtracted, signalName } from '../../loop/signals';
import { Problems } from '../forms/Problems';
import { edit, rewrite } from '../state/actions';
import { useDesign } from '../state/designStore';
import { useLayout } from '../state/layoutStore';
import { Segmented, Switch } from '../ui/choices';
import { TextInput } from '../ui/inputs';
import { Fold, Lockable, LockTag, Row, Section } from '../ui/layout';
import { BlockForm } from './BlockForm';
import { FitOffer } from './FitOffer';
import { SignalRow } from './SignalRow';

/** A block with more numbers than this is folded away until it is selected. */
const MAX_OPEN_NUMBERS = 12;

const SIGNS = [
  ['+', '+'],
  ['-', '−'],
] as const;

function Wiring({ block }: { block: Block }) {
  function rename(typed: string) {
    const to = typed.trim();
    rewrite((design) => renameBlock(design, block.name, to));
    useDesign.getState().select({ blocks: [to] });
  }
  const setSign = (k: number, sign: string) => {
    const input = sign.replace('+', '') + signalName(block.in[k]);
    edit((design) => patchBlock(design, block.name, { in: block.in.with(k, input) }));
  };
  return (
    <>
      <Row label="Name">
        <TextInput label="Block name" value={block.name} onCommit={rename} />
      </Row>
      {block.in.map((input, k) => (
        <SignalRow key={k} caption="Input" signal={signalName(input)}>
          {block.type === 'sum' && (
            <Segmented
              label={`Sign of ${signalName(input)}`}
              value={isSubtracted(input) ? '-' : '+'}
              options={SIGNS}
              onChange={(sign) => setSign(k, sign)}
            />
          )}
        </SignalRow>
      ))}
      {block.out.map((output, k) => (
        <SignalRow key={k} caption="Output" signal={output} />
      ))}
    </>
  );
}

interface Props {
  readonly block: Block;
  readonly role?: 'Plant' | 'Controller';
  readonly selected: boolean;
}

export const BlockSection = memo(function BlockSection({ block, role, selected }: Props) {
  const problems = useDesign((state) => state.problems);
  const widths = useDesign(({ design }) => design.widths);
  const editing = useLayout((state) => state.editingDiagram);
  const locked = useDesign(
    ({ design }) => isLocked(design, 'plant') && !controllerNames(design).includes(block.name),
  );
  const anchor = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (selected) anchor.current?.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  const type = blockType(block);
  const {
    numbers,
    size: { inputs, outputs },
  } = shapeOf(block, widths);
  const isPid = block.type.startsWith('pid');
  const tuned = hasTuning(block);
  const tunable = tuned || tunableNames(numbers).length > 0 || type.complete;
  const switchable = tunable && !isPid && (role !== 'Plant' || selected);
  const count = Object.keys(type.fields).flatMap((name) => [block[name] ?? []].flat(2)).length;
  const compact = (isPid && tuned) || block.type === 'measured';
  const large = !compact && (count > MAX_OPEN_NUMBERS || Array.isArray(block.tf));
  const actions = switchable && (
    <Switch
      checked={tuned}
      onChange={(on) => edit((design) => patchBlock(design, block.name, { tune: on || undefined }))}
    >
      Tuned
    </Switch>
  );

  return (
    <div ref={anchor} className={selected ? 'selected' : undefined}>
      <Section
        title={`${role ?? type.label} ${block.name}`}
        actions={locked ? <LockTag /> : actions}
      >
        <Problems
          problems={problems.filter(({ place }) => place.blocks?.[0] === block.name && !place.goal)}
        />
        <Fold title={`${type.label}, ${outputs}×${inputs}`} flat={!large || selected} open={!large}>
          <Lockable locked={locked}>
            <BlockForm block={block} />
          </Lockable>
        </Fold>
        {role === 'Plant' && !locked && <FitOffer plant={block} />}
        {selected && (
          <Fold title="Name and signals" open={editing || count === 0}>
            <Wiring block={block} />
          </Fold>
        )}
      </Section>
    </div>
  );
});
