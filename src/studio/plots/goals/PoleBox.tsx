import { patchBlock } from '../../../design/edits';
import {
  modesOf,
  withBox,
  withPole,
  type Box,
  type Mode,
} from '../../../loop/eigenstructure/modes';
import type { Edit } from '../../state/designStore';
import { formatNumber } from '../../units';
import { formatComplex } from '../chart/figure';
import { pixelOf } from '../chart/frame';
import type { Point } from '../chart/scene';
import { Handle } from './Handle';
import { useSurface } from './surface';

/** The box of a real pole is a segment, drawn a multiple of this many pixels thick, so that each can be grabbed. */
const HALF_THICKNESS = 5;

interface Props {
  readonly block: string;
  readonly index: number;
  readonly mode: Mode;
}

/** The box in which an eigenstructure block may move a pole or, without one, the pole itself. */
export function PoleBox({ block, index, mode }: Props) {
  const { frame, clip } = useSurface();
  const { box, pole } = mode;
  const label = `${block}: pole ${index + 1}`;
  const moves = pole[1] === 0 ? 'x' : 'both';
  const change =
    (next: (present: Mode) => Mode): Edit =>
    (design) => {
      const owner = design.blocks.find(({ name }) => name === block);
      const modes = owner ? modesOf(owner) : [];
      return index < modes.length
        ? patchBlock(design, block, { modes: modes.with(index, next(modes[index])) })
        : design;
    };
  const shifted = ([re, im]: Point, from: Point, to: Point): [number, number] => [
    frame.x.shift(re, from[0], to[0]),
    frame.y.shift(im, from[1], to[1]),
  ];
  if (!box) {
    const move = (from: Point, to: Point) =>
      change((present) => withPole(present, shifted(pole, from, to)));
    return (
      <Handle
        ofBlock
        label={label}
        value={pole[0]}
        text={formatComplex(...pole)}
        at={pole}
        moves={moves}
        move={move}
      />
    );
  }

  const ends = [0, 1].map((k): Point => [box.re[k], box.im[k]]);
  const boxOf = ([a, b]: Point[]): Box => ({ re: [a[0], b[0]], im: [a[1], b[1]] });
  const outline = (sign: number) => {
    const [[x0, y0], [x1, y1]] = ends.map(([re, im]) => pixelOf(frame, [re, sign * im]));
    const extra = pole[1] === 0 ? HALF_THICKNESS * (1 + (index % 3)) : 0;
    return `M${x0} ${y0 + extra}H${x1}V${y1 - extra}H${x0}Z`;
  };
  const span = (ends: readonly number[]) => ends.map((at) => formatNumber(at)).join(' to ');
  const text = pole[1] === 0 ? span(box.re) : `real ${span(box.re)}, imaginary ${span(box.im)}`;
  return (
    <g className="pole-box">
      {pole[1] > 0 && <path className="edge mirrored" d={outline(-1)} clipPath={clip} />}
      <Handle
        ofBlock
        label={`${label}, box`}
        value={box.re[1]}
        text={text}
        at={[(box.re[0] + box.re[1]) / 2, box.im[1]]}
        path={outline(1)}
        solid
        moves={moves}
        move={(from, to) =>
          change((present) => withBox(present, boxOf(ends.map((end) => shifted(end, from, to)))))
        }
      />
      {ends.map((end, k) => (
        <Handle
          ofBlock
          key={k}
          label={`${label}, ${k === 0 ? 'left' : 'right'} corner`}
          value={end[0]}
          text={text}
          at={end}
          moves={moves}
          move={(from, to) =>
            change((present) => withBox(present, boxOf(ends.with(k, shifted(end, from, to)))))
          }
        />
      ))}
    </g>
  );
}
