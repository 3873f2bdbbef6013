import { useEffect, useState } from 'react';
import { openFile } from '../storage/documents';

/** Opens a design file that is dropped anywhere on the page. */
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
      const file = dataTransfer?.files[0];
      if (file) void openFile(file);
    });
    return () => controller.abort();
  }, []);
  return over && <div className="drop-target">Drop a design file to open it</div>;
}
