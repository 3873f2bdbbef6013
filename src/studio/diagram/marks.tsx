// Small things that stand at a point of a figure.
import type { CSSProperties } from 'react';
import { nameTex } from '../math/names';
import { Tex } from '../math/Tex';
import type { Wire } from './geometry/figure';
import type { Part } from './geometry/parts';
import { centreOf, type Point } from './geometry/plane';
import { CAPTION_HEIGHT } from './geometry/shapes';

/** The style of an element of class `mark`, which is centred on the point. */
export const markAt = ({ x, y }: Point): CSSProperties => ({ left: x, top: y });

export const captionPoint = ({ x, body }: Part): Point => ({ x, y: body.top - CAPTION_HEIGHT / 2 });

export const labelPoint = ({ label }: Wire): Point => centreOf(label);

export const Name = ({ name }: { name: string }) => <Tex tex={nameTex(name)} />;

export function SignGlyph({ minus }: { minus: boolean }) {
  return (
    <svg viewBox="-5 -5 10 10" aria-hidden>
      <path d={minus ? 'M-4.5 0h9' : 'M-4.5 0h9M0-4.5v9'} />
    </svg>
  );
}
