import { openExample } from '../storage/documents';
import { Dialog } from '../ui/Dialog';
import { Cards } from './Cards';
import { CATALOGUE } from './catalogue';

export default function Gallery({ onClose }: { onClose(): void }) {
  return (
    <Dialog title="Examples" className="gallery" onClose={onClose}>
      {Object.entries(CATALOGUE).map(([group, examples]) => (
        <section key={group} aria-label={group}>
          <h3>{group}</h3>
          <Cards
            folder="examples"
            entries={examples}
            onOpen={(id) => openExample(id).finally(onClose)}
          />
        </section>
      ))}
    </Dialog>
  );
}
