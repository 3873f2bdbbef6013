import { Fragment } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { Design } from '../../design/design';
import { BlockSymbol, needsCaption } from '../diagram/BlockSymbol';
import { figureOf, type Figure } from '../diagram/geometry/figure';
import { signsOf } from '../diagram/geometry/labels';
import type { Part } from '../diagram/geometry/parts';
import { EM } from '../diagram/geometry/shapes';
import { captionPoint, labelPoint, markAt, Name } from '../diagram/marks';
import { Wires } from '../diagram/Wires';
import { onPaper } from '../state/theme';
import { element, imageOf, standalone, type Image } from './svg';
import { embeddedFonts, typesetParts } from './typesetSvg';

/** The diagram at its full size and with nothing selected, to be measured. */
function drawing(figure: Figure) {
  return (
    <>
      <Wires figure={figure} active={[]} faulty={new Set()} onPick={() => {}} />
      {figure.parts.map((part) => (
        <Fragment key={part.block.name}>
          <div
            style={{
              position: 'absolute',
              left: part.body.left,
              top: part.body.top,
              width: part.width,
              height: part.height,
            }}
          >
            <BlockSymbol part={part} />
          </div>
          {needsCaption(part) && (
            <span className="mark caption" style={markAt(captionPoint(part))}>
              <Name name={part.block.name} />
            </span>
          )}
        </Fragment>
      ))}
      {figure.wires.map((wire, k) => (
        <span key={k} className="mark" style={markAt(labelPoint(wire))}>
          <Name name={wire.signal} />
        </span>
      ))}
    </>
  );
}

/** A block's outline and signs, in the colours of its symbol on the page. */
function outline(part: Part, symbol: Element): SVGElement[] {
  const { body, width, height, kind } = part;
  const { backgroundColor: fill, color: stroke } = getComputedStyle(symbol);
  const rx = { sum: width / 2, box: 3, bar: 0 }[kind];
  const pen = { stroke, 'stroke-width': 1.4 };
  return [
    element('rect', { x: body.left, y: body.top, width, height, rx, fill, ...pen }),
    ...signsOf(part).map(({ at: { x, y }, minus }) =>
      element('path', { d: `M${x - 4.5} ${y}h9${minus ? '' : 'm-4.5 -4.5v9'}`, ...pen }),
    ),
  ];
}

export async function diagramImage(design: Design): Promise<Image> {
  const figure = figureOf(design);
  const stage = Object.assign(document.createElement('div'), { className: 'figure', inert: true });
  stage.style.cssText = `position: fixed; top: 0; left: 0; opacity: 0; font-size: ${EM}px`;
  document.body.append(stage);
  const root = createRoot(stage);
  try {
    flushSync(() => root.render(drawing(figure)));
    // Laying the formulas out starts the loading of their fonts.
    const origin = stage.getBoundingClientRect();
    await document.fonts.ready;
    const symbols = stage.querySelectorAll('.symbol');
    const [wires, outlines, lettering] = onPaper(
      () =>
        [
          [...standalone(stage.children[0], '.reach').children],
          figure.parts.flatMap((part, k) => outline(part, symbols[k])),
          typesetParts(stage, origin),
        ] as const,
    );
    const { left, top, right, bottom } = figure.bounds;
    const whole = element(
      'g',
      { transform: `translate(${-left} ${-top})` },
      ...wires,
      ...outlines,
      ...lettering,
    );
    return imageOf('Block diagram', right - left, bottom - top, [
      await embeddedFonts(lettering),
      whole,
    ]);
  } finally {
    root.unmount();
    stage.remove();
  }
}
