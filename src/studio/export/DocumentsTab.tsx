import type { Remote } from 'comlink';
import { Download, Printer } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Answer, Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { formatReport } from '../../io/export/report';
import { currentDesign } from '../state/designStore';
import { titleOf } from '../storage/documents';
import { fileName, saveAs } from '../storage/saveAs';
import { Button } from '../ui/Button';
import { Message } from '../ui/layout';
import { chaptersOf } from './chapters';
import { diagramImage } from './diagramImage';
import { useExported } from './exporter';
import { plotImage, saveImage } from './savePlot';

const summaryOf = (design: Design) => (worker: Remote<Exporter>) => worker.summary(design);

/** The report on the design, with the diagram and the plots that are on show. */
async function documentsOf(summary: Answer<'summary'>) {
  const design = currentDesign();
  const diagram = await diagramImage(design);
  const cards = [...document.querySelectorAll('.plot-grid > .plot')];
  const plots = (await Promise.all(cards.map(plotImage))).flatMap((image) => image ?? []);
  const title = titleOf(design);
  const html = formatReport(title, design.notes ?? '', chaptersOf(design, summary, diagram, plots));
  return { summary, title, html, images: [diagram, ...plots] };
}

export function DocumentsTab() {
  const { value: summary, error, busy } = useExported(summaryOf);
  const [made, setMade] = useState<Awaited<ReturnType<typeof documentsOf>>>();
  const frame = useRef<HTMLIFrameElement>(null);
  useEffect(() => {
    if (summary && !busy) void documentsOf(summary).then(setMade);
  }, [summary, busy]);
  if (error) return <Message tone="error">{error}</Message>;
  if (!made || made.summary !== summary || busy) return <p className="plot-message">Working…</p>;
  const { title, html, images } = made;
  return (
    <div className="documents-tab">
      <div className="stack">
        <h3>Report</h3>
        <div className="inline">
          <Button
            look="primary"
            icon={Printer}
            title="Print, or save as PDF"
            onClick={() => frame.current?.contentWindow?.print()}
          >
            Print
          </Button>
          <Button
            icon={Download}
            onClick={() =>
              saveAs(fileName(`${title} report`, 'html'), new Blob([html], { type: 'text/html' }))
            }
          >
            Save as HTML
          </Button>
        </div>
        <h3>Figures</h3>
        {images.map((image, k) => (
          <div key={k} className="inline" role="group" aria-label={image.title}>
            <span className="name">{image.title}</span>
            {(['SVG', 'PNG'] as const).map((format) => (
              <Button key={format} look="link" onClick={() => saveImage(image, format)}>
                {format}
              </Button>
            ))}
          </div>
        ))}
        <p>A plot’s curves are saved as CSV from its own menu.</p>
      </div>
      <iframe ref={frame} title="Report" sandbox="allow-same-origin allow-modals" srcDoc={html} />
    </div>
  );
}
