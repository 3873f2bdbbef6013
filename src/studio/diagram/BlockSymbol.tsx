import { nameFormula } from '../math/names';
import { Tex } from '../math/Tex';
import { EM, type Shape } from './geometry/shapes';

interface Props {
  readonly part: Shape;
  /** Enlarges the lettering of a figure that is drawn small. Briefer formulas make room for it. */
  readonly magnify?: number;
}

/** The fullest formula that fits at this magnification, and the size to draw it at. */
function lettering({ formulas, width, height, block }: Shape, magnify: number) {
  const choices = [...formulas, nameFormula(block.name)].map(({ tex, ...size }) => ({
    tex,
    scale: Math.min(magnify, (width - 8) / (size.width * EM), (height - 4) / (size.height * EM)),
  }));
  return choices.find(({ scale }) => scale >= 0.8 * magnify) ?? choices[choices.length - 1];
}

/** A block's outline and formula. It fills its parent. */
export function BlockSymbol({ part, magnify = 1 }: Props) {
  const shown = part.kind === 'box' && lettering(part, magnify);
  return (
    <span className={`symbol ${part.kind}`} data-tuned={part.tuned || undefined}>
      {shown && (
        <span style={{ fontSize: shown.scale * EM }}>
          <Tex tex={shown.tex} />
        </span>
      )}
    </span>
  );
}

/** Whether the name must stand above a block, because its formula does not give it. */
export function needsCaption(part: Shape, magnify = 1): boolean {
  if (part.kind !== 'box') return false;
  const [shown, name] = [lettering(part, magnify).tex, nameFormula(part.block.name).tex];
  const firstLine = shown.replace('\\begin{gathered}', '').split('\\\\')[0];
  return ![name, `${name} (s)`, `${name} (j\\omega)`].includes(firstLine);
}
