// A new order clears a tuned block's numbers, and the tuner then picks a start.
import { withoutLimits } from '../../design/tuneEdits';
import { hasTuning } from '../../loop/blockType';
import { InputError } from '../../lti/inputError';
import { optional } from '../../loop/fields';
import { FieldRow } from '../forms/FieldRow';
import type { BlockEditorProps } from './blockEditors';

const help = 'A new order clears the numbers, and tuning starts afresh.';
const [ORDER, POLES, ZEROS] = ['Order', 'Poles', 'Zeros'].map((label) => ({
  ...optional('count', label, { help }),
  required: true,
}));

const cleared = ({ block }: BlockEditorProps, names: readonly string[]) => ({
  ...withoutLimits(block, names),
  ...Object.fromEntries(names.map((name) => [name, undefined])),
  tune: true,
});

export function StateSpaceOrder(props: BlockEditorProps) {
  const { block, onChange } = props;
  if (!hasTuning(block)) return null;
  const order = block.A === undefined ? block.order : [block.A].flat().length;
  return (
    <FieldRow
      field={ORDER}
      value={order}
      onChange={(next) => onChange({ ...cleared(props, ['A', 'B', 'C', 'D']), order: next })}
    />
  );
}

export function RationalOrders(props: BlockEditorProps) {
  const { block, onChange } = props;
  if (!hasTuning(block)) return null;
  const degree = (list: unknown, given: unknown) =>
    Array.isArray(list) ? list.length - 1 : Number(given ?? 0);
  const poles = degree(block.den, block.poles);
  const zeros = degree(block.num, block.zeros ?? poles);
  function resize(below: number, above: number) {
    if (above > below) throw new InputError('There can be no more zeros than poles.');
    onChange({ ...cleared(props, ['num', 'den']), poles: below, zeros: above });
  }
  return (
    <>
      <FieldRow
        field={POLES}
        value={poles}
        onChange={(next) => resize(Number(next), Math.min(zeros, Number(next)))}
      />
      <FieldRow field={ZEROS} value={zeros} onChange={(next) => resize(poles, Number(next))} />
    </>
  );
}
