import { openExample } from '../storage/documents';
import { Dialog } from '../ui/Dialog';
import { CATALOGUE } from './catalogue';

export default function Gallery({ onClose }: { onClose(): void }) {
  return (
    <Dialog title="Examples" className="gallery" onClose={onClose}>
      {Object.entries(CATALOGUE).map(([group, examples]) => (
        <section key={group} aria-label={group}>
          <h3>{group}</h3>
          <div className="cards">
            {examples.map(({ id, title, description, source }) => (
              <button key={id} type="button" onClick={() => openExample(id).finally(onClose)}>
                <strong>{title}</strong>
                <span>{description}</span>
                <small>{source}</small>
              </button>
            ))}
          </div>
        </section>
      ))}
    </Dialog>
  );
}
