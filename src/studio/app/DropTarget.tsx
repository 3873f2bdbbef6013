import { useEffect, useState } from 'react';
import { openAnyFile } from '../data/importing';

/** Opens a design, a log or a model that is dropped anywhere on the page. */
export function DropTarget() {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', action: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        action(event);
      };
      addEventListener(type, listener, { signal: controller.signal });
    };
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => relatedTarget ?? setOver(false));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      const [file, ...more] = dataTransfer?.files ?? [];
      if (file) void openAnyFile(file, ...more);
    });
    return () => controller.abort();
  }, []);
  return (
    over && (
      <div className="drop-target">
        Drop a design, a log, a frequency response, a MAT file or an SDPA file
      </div>
    )
  );
}
