import { Suspense } from 'react';
import { FORMAT } from '../../design/design';
import { diagnose } from '../../design/diagnose';
import { patchBlock, type Patch } from '../../design/edits';
import { isTuned, shapeOf, tunableNames } from '../../design/tuneEdits';
import { blockType } from '../../loop/blocks';
import { hasTuning, type Block } from '../../loop/blockType';
import type { Field, Scalar } from '../../loop/fields';
import { FieldInput, FieldRow } from '../forms/FieldRow';
import { FixedField } from '../forms/uncertain';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { Fold } from '../ui/layout';
import { BLOCK_EDITORS } from './blockEditors';
import { BlockMatrix, BlockScalar } from './BlockNumber';
import { UncertainOffer } from './UncertainOffer';

/** Why an expression cannot be a block's field, found on that block alone. */
export const checkAlone = (block: Block, field: string) => (explicit: string) => {
  const { parameters } = useDesign.getState().design;
  const alone = { name: block.name, type: block.type, in: ['u'], out: ['y'], [field]: explicit };
  const [problem] = diagnose({ format: FORMAT, parameters, blocks: [alone], goals: [] });
  const prefix = `Block ${block.name}: field "${field}": `;
  return problem && { ...problem, message: problem.message.replace(prefix, '') };
};

/** The form of any block: its own editor, if it has one, and a control for each other field. */
export function BlockForm({ block }: { block: Block }) {
  const widths = useDesign(({ design }) => design.widths);
  const { size, numbers } = shapeOf(block, widths);
  const custom = BLOCK_EDITORS[block.type];
  const fields = Object.entries(blockType(block).fields).filter(
    ([name]) => !custom?.fields.includes(name),
  );
  const names = tunableNames(numbers);
  const onChange = (patch: Patch, byHand?: boolean) =>
    edit((design) => patchBlock(design, block.name, patch), byHand);

  function row([name, field]: [string, Field]) {
    const [value, entries] = [block[name], numbers[name]?.entries];
    const common = { block, name, names, onChange };
    const single = field.kind !== 'vector' && entries?.flat().length === 1 && !Array.isArray(value);
    if (names.includes(name) && single && (block.type !== 'ss' || hasTuning(block))) {
      const shown = (value ?? entries[0][0]) as Scalar;
      return <BlockScalar key={name} {...common} presentation={field} value={shown} />;
    }
    if (names.includes(name) && hasTuning(block)) {
      return <BlockMatrix key={name} {...common} field={field} number={numbers[name]} />;
    }
    const set = (next: unknown) =>
      onChange({ [name]: next }, isTuned(block, name) && names.includes(name));
    if (field.kind !== 'transferMatrix') {
      return <FieldRow key={name} field={field} value={value} onChange={set} />;
    }
    return (
      <FieldInput
        key={name}
        field={field}
        name={`${block.name}(s)`}
        value={value}
        size={[size.outputs, size.inputs]}
        check={checkAlone(block, name)}
        onChange={set}
      />
    );
  }

  const advanced = fields.filter(([, field]) => field.advanced);
  return (
    <>
      <Suspense>
        {custom && <custom.Editor block={block} size={size} onChange={onChange} />}
      </Suspense>
      {fields
        .filter(([, field]) => !field.advanced)
        .map(([name, field]) => {
          const fixed = Array.isArray(block[name]) && !isTuned(block, name);
          return (
            <FixedField key={name} value={fixed ? { block: block.name, field: name } : undefined}>
              {row([name, field])}
            </FixedField>
          );
        })}
      <UncertainOffer block={block} />
      {advanced.length > 0 && (
        <Fold title="Advanced">
          {advanced.map(row)}
          {blockType(block).complete && (
            <Button
              look="link"
              onClick={() =>
                onChange(Object.fromEntries(advanced.map(([name]) => [name, undefined])))
              }
            >
              Take the model from the plant again
            </Button>
          )}
        </Fold>
      )}
    </>
  );
}
