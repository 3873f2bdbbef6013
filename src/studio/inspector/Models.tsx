import { Plus, Trash2, X } from 'lucide-react';
import type { Design, Model } from '../../design/design';
import * as models from '../../design/modelEdits';
import { isTuned, shapeOf } from '../../design/tuneEdits';
import { hasTuning } from '../../loop/blockType';
import { blockType } from '../../loop/blocks';
import { FieldInput } from '../forms/FieldRow';
import { edit, orNotify, rewrite } from '../state/actions';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { Button, IconButton } from '../ui/Button';
import { NumberInput, TextInput } from '../ui/inputs';
import { Fold, Row } from '../ui/layout';
import { Menu, MenuItem } from '../ui/Menu';
import { checkAlone } from './BlockForm';

/** Every field that a model may set, with its value in this one. */
const overridable = ({ blocks }: Design, model: Model) =>
  blocks.flatMap((block) =>
    Object.entries(blockType(block).fields).flatMap(([name, field]) => {
      const value = model.blocks?.[block.name]?.[name];
      const free = block[name] !== undefined && !isTuned(block, name);
      const tied = hasTuning(block) && (block.form === 'standard' || name === 'form');
      const label = block.type === 'tf' ? `${block.name}(s)` : `${field.label} of ${block.name}`;
      if (block.type === 'measured' && field.kind === 'custom') return [];
      return value !== undefined || (free && !tied) ? [{ block, name, field, value, label }] : [];
    }),
  );

function ModelForm({ model }: { model: Model }) {
  const design = useDesign((state) => state.design);
  const fields = overridable(design, model);
  const unset = fields.filter(({ value }) => value === undefined);
  const fixed = Object.entries(design.parameters ?? {}).filter(([, p]) => !p.tune && !p.uncertain);
  const override = (block: string, name: string, value: unknown) =>
    edit((d) => models.patchOverride(d, model.name, block, { [name]: value }));
  const setParameter = (name: string, value?: number) =>
    edit((d) => models.setModelParameter(d, model.name, name, value));

  return (
    <>
      <Row label="Name">
        <TextInput
          label="Model name"
          value={model.name}
          onCommit={(to) => rewrite((d) => models.renameModel(d, model.name, to.trim()))}
        />
        <IconButton
          label={`Remove ${model.name}`}
          icon={Trash2}
          onClick={() => edit((d) => models.removeModel(d, model.name))}
        />
      </Row>
      {Object.entries(model.blocks ?? {}).map(
        ([name, { real }]) =>
          real !== undefined && (
            <p key={name} className="hint">
              It has a measurement of its own for {name}.
            </p>
          ),
      )}
      {fixed.map(([name, { value }]) => (
        <Row key={name} label={name}>
          <NumberInput
            label={`${name} in ${model.name}`}
            value={model.parameters?.[name]}
            placeholder={String(value)}
            onChange={(next) => setParameter(name, next)}
            onClear={() => setParameter(name)}
          />
        </Row>
      ))}
      {fields
        .filter(({ value }) => value !== undefined)
        .map(({ block, name, field, value, label }) => {
          const { inputs, outputs } = shapeOf(block, design.widths).size;
          return (
            <div key={label} className="row wide">
              <div className="matrix-heading">
                <span className="caption">{label}</span>
                <IconButton
                  label={`Use the design's own ${label}`}
                  icon={X}
                  onClick={() => override(block.name, name, undefined)}
                />
              </div>
              <FieldInput
                field={field}
                name={`${label} in ${model.name}`}
                value={value}
                size={block.type === 'tf' ? [outputs, inputs] : undefined}
                check={checkAlone(block, name)}
                onChange={(next) => override(block.name, name, next)}
              />
            </div>
          );
        })}
      {unset.length > 0 && (
        <Menu
          trigger={
            <Button look="link" icon={Plus}>
              Change a block
            </Button>
          }
        >
          {unset.map(({ block, name, label }) => (
            <MenuItem key={label} onSelect={() => override(block.name, name, block[name])}>
              {label}
            </MenuItem>
          ))}
        </Menu>
      )}
    </>
  );
}

export function Models() {
  const list = useDesign(({ design }) => design.models) ?? [];
  const unstable = useRun(({ report }) => report?.unstableModels);
  const isNew = (model: Model, k: number) => k > 0 && !model.blocks && !model.parameters;
  return (
    <>
      {list.length === 0 && (
        <p className="hint">Operating points or faults that one controller must handle together.</p>
      )}
      {list.map((model, k) => (
        <Fold
          key={k}
          title={unstable?.includes(model.name) ? `${model.name} (unstable)` : model.name}
          open={isNew(model, k)}
        >
          <ModelForm model={model} />
        </Fold>
      ))}
      <Button look="link" icon={Plus} onClick={() => orNotify(() => rewrite(models.addModel))}>
        Add a model
      </Button>
    </>
  );
}
