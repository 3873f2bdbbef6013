import { wordsOf } from '../../design/literals';
import { isTuned } from '../../design/tuneEdits';
import { hasTuning, type Block } from '../../loop/blockType';
import type { Scalar } from '../../loop/fields';
import { editUncertainty, makeParametersUncertain, makeUncertainAt } from '../forms/uncertain';
import { useDesign, useLocked } from '../state/designStore';
import { Button } from '../ui/Button';

const MOST = 24;

/** The entries of a field, each with its indices. */
const entriesOf = (value: unknown, entry: number[] = []): [Scalar, number[]][] =>
  Array.isArray(value)
    ? value.flatMap((part, k) => entriesOf(part, [...entry, k]))
    : [[(value ?? '') as Scalar, entry]];

/** A number with the text around it, which tells equal numbers apart. */
const excerpt = ({ text, word, position }: { text: Scalar; word: string; position: number }) =>
  `${String(text).slice(0, position).slice(-14)} ‹${word}› ${String(text)
    .slice(position + word.length)
    .slice(0, 14)}`;

/** A button for each number and parameter in a block that has no row or cell of its own. */
export function UncertainOffer({ block }: { block: Block }) {
  const parameters = useDesign(({ design }) => design.parameters) ?? {};
  const lone = block.type === 'ss' && !hasTuning(block) ? ['A', 'B', 'C', 'D'] : [];
  const words = ['tf', 'num', 'den', ...lone.filter((field) => !Array.isArray(block[field]))]
    .filter((field) => !isTuned(block, field) && !block.type.startsWith('pid'))
    .flatMap((field) =>
      entriesOf(block[field]).flatMap(([text, entry]) =>
        wordsOf(text).map((word) => ({ ...word, block: block.name, field, entry, text })),
      ),
    );
  const numbers = words.filter(({ word }) => Number(word));
  const names = Object.keys(parameters).filter(
    (name) =>
      !parameters[name].tune &&
      !parameters[name].uncertain &&
      words.some(({ word }) => word === name),
  );
  const lacksGain =
    block.type === 'tf' && /^(exp\(|\(|s\b)/.test(String(block.tf)) && !Array.isArray(block.tf);
  const ranged = names.filter((name) => parameters[name].range);
  if (useLocked('plant') || names.length + numbers.length === 0) return null;
  const chip = (word: string, onClick: () => void, key: string | number = word, title?: string) => (
    <button key={key} type="button" aria-label={`Make ${word} uncertain`} {...{ title, onClick }}>
      {word}
    </button>
  );
  return (
    <div className="uncertain-offer hint" title="A click lets it vary over its range, or by ± 20%.">
      Make uncertain
      {lacksGain &&
        chip('gain', () =>
          editUncertainty((edits, design) => edits.addUncertainGain(design, block.name)),
        )}
      {names.map((name) => chip(name, () => makeParametersUncertain(name)))}
      {numbers
        .slice(0, MOST)
        .map((spot, k) => chip(spot.word, () => makeUncertainAt(spot), k, excerpt(spot)))}
      {ranged.length > 1 && (
        <Button look="link" onClick={() => makeParametersUncertain(...ranged)}>
          All, over their ranges
        </Button>
      )}
    </div>
  );
}
