import { useState } from 'react';
import { Segmented } from '../ui/choices';
import { Dialog } from '../ui/Dialog';
import { CodeTab } from './CodeTab';
import { DocumentsTab } from './DocumentsTab';
import { GainsTab } from './GainsTab';
import './export.css';
import './panels.css';

const TABS = ['Code', 'PID gains', 'Report and figures'] as const;

export default function ExportDialog({ onClose }: { onClose(): void }) {
  const [tab, setTab] = useState<(typeof TABS)[number]>('Code');
  return (
    <Dialog title="Export" className="export" onClose={onClose}>
      <Segmented
        label="What to export"
        value={tab}
        options={TABS}
        onChange={(chosen) => setTab(chosen)}
      />
      {tab === 'Code' ? <CodeTab /> : tab === 'PID gains' ? <GainsTab /> : <DocumentsTab />}
    </Dialog>
  );
}
