import { useMemo } from 'react';
import type { PlotData } from '../../../views/plotData';
import { kindOf } from '../kinds';
import type { Subject } from '../kinds/subject';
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

/** A subject's lines and marks, and the earlier design's main curves in grey. */
export function useDrawing(subject: Subject, frames: readonly Frame[]) {
  const { data, ghost } = subject;
  const earlier = useCurves(ghost === data ? undefined : ghost, subject, frames);
  const first = ghost?.models[0].name;
  const ghosts = useMemo(
    () =>
      earlier.lines
        .filter(({ name, minor, model }) => name && !minor && model === first)
        .map((line): Line => ({ ...line, colour: 'ghost', width: 1.5, name: undefined })),
    [earlier, first],
  );
  return { ...useCurves(data, subject, frames), ghosts };
}
