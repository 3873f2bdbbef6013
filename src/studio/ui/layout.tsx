import { ChevronRight, CircleAlert, Info, Lock, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { BY_A_FIT } from '../../lti/inputError';
import { openTool } from '../state/layoutStore';
import { Button } from './Button';

interface SectionProps {
  readonly title: string;
  /** Controls beside the title. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Section({ title, actions, children }: SectionProps) {
  return (
    <section className="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

interface FoldProps {
  readonly title: string;
  /** Opens it, at first and whenever this turns true. */
  readonly open?: boolean;
  /** Shows the content without the title. */
  readonly flat?: boolean;
  readonly children: ReactNode;
}

/** Content that is folded away, and not rendered, until asked for. */
export function Fold({ title, open: wanted = false, flat = false, children }: FoldProps) {
  const [open, setOpen] = useState(wanted);
  const [wasWanted, setWasWanted] = useState(wanted);
  if (wanted !== wasWanted) {
    setWasWanted(wanted);
    setOpen(wanted || open);
  }
  return (
    <div className={flat ? 'flat' : 'fold'}>
      {!flat && (
        <button type="button" aria-expanded={open} onClick={() => setOpen(!open)}>
          <ChevronRight size={13} aria-hidden />
          {title}
        </button>
      )}
      {(open || flat) && <div className="stack">{children}</div>}
    </div>
  );
}

/** A caption with its controls beside it or, if `wide`, below. The controls carry their own names. */
export function Row(props: { label: string; help?: string; wide?: boolean; children: ReactNode }) {
  return (
    <div className={props.wide ? 'row wide' : 'row'}>
      <span className={props.help ? 'caption helped' : 'caption'} title={props.help}>
        {props.label}
      </span>
      <div className="controls">{props.children}</div>
    </div>
  );
}

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

/** A refusal whose cure is a rational fit gets a button for that. */
export function Message({ tone, children }: { tone: keyof typeof ICONS; children: ReactNode }) {
  const Icon = ICONS[tone];
  const offersFit = [children]
    .flat()
    .some((text) => typeof text === 'string' && text.includes(BY_A_FIT));
  return (
    <div className={`message ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon size={14} aria-hidden />
      <div>
        {children}
        {offersFit && <Button onClick={() => openTool('rational-fit')}>Rational fit…</Button>}
      </div>
    </div>
  );
}

/** A form that can be read but, while `locked`, not changed. */
export function Lockable({ locked, children }: { locked: boolean; children: ReactNode }) {
  return (
    <fieldset className="stack lockable" role="presentation" disabled={locked}>
      {children}
    </fieldset>
  );
}

export function LockTag() {
  return (
    <span className="lock-tag" title="The lesson locks this">
      <Lock size={12} aria-hidden />
      Locked
    </span>
  );
}
