import { useMemo } from 'react';
import type { PlotData } from '../../../views/plotData';
import { plotKey } from '../../../views/plotSpec';
import { kindOf } from '../kinds';
import type { Subject } from '../kinds/subject';
import { overlaysOn } from '../overlays';
import type { Frame } from './frame';
import type { Line } from './scene';

/** The drawing of some data on a subject's plot. It is not made again when only a goal moves. */
function useCurves(data: PlotData | undefined, subject: Subject, frames: readonly Frame[]) {
  const { aliases, main, units } = subject;
  const keys = subject.slots.join('\n');
  return useMemo(() => {
    if (!data) return { lines: [], marks: [] };
    const content = { data, aliases, main, units, slots: keys.split('\n') };
    const { lines, marks = [] } = kindOf(data.spec).draw(content, frames);
    return { lines: lines.filter(({ pane }) => pane < frames.length), marks };
  }, [data, aliases, main, units, keys, frames]);
}

/** The main curves of the subject's overlays, each in its own colour. */
function useOverlaid(subject: Subject, frames: readonly Frame[]): Line[] {
  const { aliases, main, units, overlays } = subject;
  const key = plotKey(subject.data.spec);
  return useMemo(
    () =>
      overlaysOn(overlays, key).flatMap(({ name, colour, dash, width = 1.5, data }) =>
        kindOf(data.spec)
          .draw({ data, aliases, main, units, slots: [] }, frames)
          .lines.filter((line) => line.name && !line.minor && line.pane < frames.length)
          .map((line) => ({ ...line, name, colour, dash, width, model: undefined })),
      ),
    [overlays, key, aliases, main, units, frames],
  );
}

/** A subject's lines and marks; and behind them the earlier design's main curves in grey, and the overlays. */
export function useDrawing(subject: Subject, frames: readonly Frame[]) {
  const { data, ghost } = subject;
  const earlier = useCurves(ghost === data ? undefined : ghost, subject, frames);
  const first = ghost?.models[0].name;
  const overlaid = useOverlaid(subject, frames);
  const ghosts = useMemo(
    () => [
      ...earlier.lines
        .filter(({ name, minor, model }) => name && !minor && model === first)
        .map((line): Line => ({ ...line, colour: 'ghost', width: 1.5, name: undefined })),
      ...overlaid,
    ],
    [earlier, first, overlaid],
  );
  return { ...useCurves(data, subject, frames), ghosts };
}
