import { patchBlock } from '../../design/edits';
import * as pids from '../../design/pidEdits';
import { InputError } from '../../lti/inputError';
import { blockType } from '../../loop/blocks';
import { toStandard, type PidBlock } from '../../loop/blocks/pidParts';
import type { Presentation, Scalar } from '../../loop/fields';
import { table } from '../../loop/shapes';
import { ask } from '../engine';
import { edit, orNotify, rewrite } from '../state/actions';
import { currentDesign, useDesign } from '../state/designStore';
import { notify } from '../state/notices';
import { Checkbox, Segmented, Select } from '../ui/choices';
import type { BlockEditorProps } from './blockEditors';
import { BlockMatrix, BlockScalar } from './BlockNumber';

const STANDARD: Readonly<Record<string, Presentation>> = {
  kp: { label: 'Kp' },
  ti: { label: 'Ti', unit: 'time', help: 'Integral time: Kp/Ki.' },
  td: { label: 'Td', unit: 'time', help: 'Derivative time: Kd/Kp.' },
  n: { label: 'N', help: 'The derivative filter has the time constant Td/N.' },
};

const FORMS = [
  ['parallel', 'Parallel'],
  ['standard', 'Standard'],
] as const;

const STRUCTURES = [
  ['full', 'Full'],
  ['diagonal', 'Diagonal'],
] as const;

async function setTerms(name: string, terms: pids.PidTerms) {
  const { frequency } = await ask((engine) => engine.roles(currentDesign()));
  edit((design) => {
    const block = design.blocks.find((candidate) => candidate.name === name);
    return block ? patchBlock(design, name, pids.withTerms(block, terms, frequency)) : design;
  });
}

function setForm(block: PidBlock, form: pids.PidForm) {
  const patch = pids.withForm(block, form);
  rewrite((design) => patchBlock(design, block.name, patch));
  if (Object.keys(Object(patch.bounds)).length === Object.keys(block.bounds ?? {}).length) return;
  const message = 'Bounds on gains that this form does not have were removed.';
  const action = { label: 'Undo', run: useDesign.getState().undo };
  notify({ topic: 'form', tone: 'info', message, action });
}

function Gain({
  name,
  size: [rows, cols],
  ...props
}: Omit<BlockEditorProps, 'size'> & { name: string; size: readonly [number, number] }) {
  const block: PidBlock = props.block;
  const common = { ...props, name, names: pids.pidNames(block) };
  const gains =
    block.form === 'standard' && Object.hasOwn(STANDARD, name) && pids.plainGains(block);
  if (gains) {
    const store = (value: Scalar) => {
      if (typeof value === 'number') return pids.withStandardGain(gains, name, value);
      throw new InputError('An expression needs the parallel form.');
    };
    const value = Reflect.get(toStandard(gains), name);
    return <BlockScalar {...common} presentation={STANDARD[name]} value={value} store={store} />;
  }
  const field = blockType(block).fields[name];
  if (!field) return null;
  const value = block[name] ?? (name === 'b' || name === 'c' ? 1 : 0);
  if (field.kind === 'matrix' && (rows * cols > 1 || Array.isArray(value))) {
    return (
      <BlockMatrix {...common} field={field} number={{ entries: table(rows, cols, () => 0) }} />
    );
  }
  return <BlockScalar {...common} presentation={field} value={value as Scalar | undefined} />;
}

export function PidEditor({ size, ...props }: BlockEditorProps) {
  const block: PidBlock = props.block;
  const twoDegrees = block.type === 'pid2';
  const [rows, cols] = [size.outputs, twoDegrees ? Math.ceil(size.inputs / 2) : size.inputs];
  const switchable = useDesign(({ design }) => pids.canSwitchDegrees(design, block));
  return (
    <>
      <div className="inline spread">
        <Segmented
          label="Terms"
          value={pids.termsOf(block)}
          options={pids.PID_TERMS}
          onChange={(terms) => orNotify(() => setTerms(block.name, terms))}
        />
        {rows * cols > 1 && block.form !== 'standard' ? (
          <Select
            label="Structure"
            value={pids.isDiagonal(block) ? 'diagonal' : 'full'}
            options={STRUCTURES}
            onChange={(to) =>
              props.onChange(pids.withDiagonal(block, rows, cols, to === 'diagonal'))
            }
          />
        ) : (
          <Select
            label="Form"
            value={block.form ?? 'parallel'}
            options={FORMS}
            onChange={(form) => orNotify(() => setForm(block, form))}
          />
        )}
      </div>
      <div className="numbers">
        {pids.usedNames(block).map((name) => (
          <Gain key={name} {...props} name={name} size={[rows, cols]} />
        ))}
      </div>
      {switchable && (
        <Checkbox
          checked={twoDegrees}
          title="Weights the set-point by b and c, so that its response is shaped apart from the loop's."
          onChange={() => edit((design) => pids.switchDegrees(design, block.name))}
        >
          Two degrees of freedom
        </Checkbox>
      )}
    </>
  );
}
