import { GRID } from '../../../design/wiringEdits/layout';
import { isLoose } from '../../../design/wiringEdits/ports';
import { nameFormula } from '../../math/names';
import { ringsOf, type Part, type Pin } from './parts';
import { cheapest, grown, moved, NORTH, overlap, rectAround, rectBetween, union } from './plane';
import type { Point, Rect } from './plane';
import { EM } from './shapes';

export const LABEL_HEIGHT = 18;

export const labelWidth = (signal: string): number => nameFormula(signal).width * EM + 4;

/** The free end of an external input or output: a straight stub from a pin, and then the name. */
export interface Terminal {
  readonly pin: Pin;
  readonly end: Point;
  readonly label: Rect;
}

/** The pins that share a signal. */
export interface Net {
  readonly signal: string;
  readonly source?: Pin;
  readonly readers: readonly Pin[];
  readonly terminal?: Terminal;
}

/** The longest stub, up to `steps` beyond the pin's exit, that runs into nothing. At worst, the name stands above it. */
function terminalAt(pin: Pin, steps: number, obstacles: readonly Rect[]): Terminal {
  const width = labelWidth(pin.signal);
  const end = moved(pin.exit, pin.outward, steps * GRID);
  const reach = (pin.outward.y === 0 ? width : LABEL_HEIGHT) / 2 + 3;
  const label = rectAround(moved(end, pin.outward, reach), width, LABEL_HEIGHT);
  const taken = union([label, rectBetween(pin.exit, end)]);
  const collides = obstacles.some((rect) => overlap(rect, taken));
  if (!collides) return { pin, end, label };
  if (steps > 0) return terminalAt(pin, steps - 1, obstacles);
  const above = moved(moved(end, pin.outward, width / 2 - 14), NORTH, LABEL_HEIGHT / 2 + 5);
  return { pin, end, label: pin.outward.y === 0 ? rectAround(above, width, LABEL_HEIGHT) : label };
}

/** Whether a signal only runs back from the end of the forward path. */
const turnsBack = (source: Pin, readers: readonly Pin[]) =>
  source.outward.x > 0 && readers.every(({ at }) => at.x < source.at.x);

/**
 * The nets of a diagram. Those of `outputs`, and that of the block furthest right, get an arrow out
 * even if they are fed back too.
 */
export function netsOf(parts: readonly Part[], outputs: ReadonlySet<string>): Net[] {
  const pinsBySignal = new Map<string, Pin[]>();
  for (const pin of parts.flatMap(({ pins }) => pins).filter(({ signal }) => !isLoose(signal))) {
    pinsBySignal.set(pin.signal, [...(pinsBySignal.get(pin.signal) ?? []), pin]);
  }
  const obstacles = [...parts.map(({ footprint }) => grown(footprint, 6)), ...ringsOf(parts)];
  const last = cheapest(parts, ({ x }) => -x);
  const final = last?.kind === 'box' && last.block.out.length === 1 ? last.block.out[0] : undefined;

  function netOf(signal: string, source: Pin | undefined, readers: readonly Pin[]): Net {
    const shown = outputs.has(signal) || signal === final;
    const leaves = source && (readers.length === 0 || (shown && turnsBack(source, readers)));
    const open = source
      ? leaves && source
      : cheapest(readers, ({ at, outward }) => at.x + (outward.x < 0 ? 0 : 1e6));
    const steps = readers.length + Number(source !== undefined) > 1 ? 2 : 1;
    return {
      signal,
      source,
      readers,
      terminal: open ? terminalAt(open, steps, obstacles) : undefined,
    };
  }

  return [...pinsBySignal].flatMap(([signal, pins]) => {
    const [readers, writers] = ['in', 'out'].map((side) =>
      pins.filter(({ port }) => port.side === side),
    );
    // A second writer is a mistake that `diagnose` reports. It shows as an output of that name.
    return [
      netOf(signal, writers.at(0), readers),
      ...writers.slice(1).map((pin) => netOf(signal, pin, [])),
    ];
  });
}
