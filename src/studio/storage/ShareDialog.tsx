import { Copy, Download, ExternalLink } from 'lucide-react';
import { useState } from 'react';
import { encode } from 'uqr';
import { forStudents } from '../../design/lesson';
import { formatDesign } from '../../design/text';
import { currentDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Message } from '../ui/layout';
import { download, sharedFragment, siteAddress, titleOf } from './documents';
import './share.css';

/** The bytes that the largest QR code holds, and above which a camera must come close. */
const [QR_CAPACITY, QR_DENSE] = [2953, 900];

function QrCode({ link }: { link: string }) {
  if (link.length > QR_CAPACITY) {
    return (
      <Message tone="info">
        The link has {link.length} characters, and a QR code holds {QR_CAPACITY}. Shorten the lesson
        or the design, or hand out the link or the file.
      </Message>
    );
  }
  const { data, size } = encode(link, { ecc: 'L', border: 4 });
  const modules = data.flatMap((row, y) =>
    row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')),
  );
  // Dark on light in either theme, since not every scanner reads the reverse.
  return (
    <>
      <svg
        className="qr"
        role="img"
        aria-label="QR code of the link"
        viewBox={`0 0 ${size} ${size}`}
      >
        <rect width={size} height={size} fill="#fff" />
        <path d={modules.join('')} fill="#000" shapeRendering="crispEdges" />
      </svg>
      {link.length > QR_DENSE && <p className="hint">This code is dense: show it large.</p>}
    </>
  );
}

function Copyable({ label, text }: { label: string; text: string }) {
  const [state, setState] = useState('Copy');
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setState('Copied');
    } catch {
      setState('Copy it by hand');
    }
  }
  return (
    <div className="copyable" role="group" aria-label={label}>
      <span className="caption">{label}</span>
      <input
        className="input"
        aria-label={label}
        readOnly
        value={text}
        onFocus={({ target }) => target.select()}
      />
      <Button icon={Copy} onClick={copy} aria-live="polite">
        {state}
      </Button>
    </div>
  );
}

function saveForStudents(): void {
  const design = forStudents(currentDesign());
  download(`${titleOf(design).toLowerCase()} for students`, formatDesign(design));
}

export default function ShareDialog({ onClose }: { onClose(): void }) {
  // An untouched built-in lesson has a short link, which makes a coarse code.
  const [fragment] = useState(() =>
    location.hash.startsWith('#lesson=') ? location.hash : sharedFragment(),
  );
  const link = (mode = '') => siteAddress() + mode + fragment;
  const frame = `<iframe src="${link('?embed')}" title="Loopwright" width="100%" height="640" allow="clipboard-write" style="border: 0"></iframe>`;
  const local = ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
  return (
    <Dialog title="Share" className="sharing" onClose={onClose}>
      <div className="stack">
        {local && (
          <Message tone="warning">
            This studio runs on your own computer, so its links open only here. For a class, put the
            built site on any web server and share from there.
          </Message>
        )}
        <QrCode link={link()} />
        <Copyable label="Link" text={link()} />
        <Copyable label="In large type" text={link('?present')} />
        <Copyable label="Embed" text={frame} />
        {currentDesign().lesson?.draft && (
          <div className="inline wrap">
            <Button icon={ExternalLink} onClick={() => window.open(link(), '_blank', 'noopener')}>
              Try it as a student
            </Button>
            <Button icon={Download} onClick={saveForStudents}>
              Save the students’ file
            </Button>
          </div>
        )}
      </div>
    </Dialog>
  );
}
