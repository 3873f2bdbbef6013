import { Crosshair, Grip, History, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import './evidence.css';

const KINDS = {
  proven: [ShieldCheck, 'proven', 'Holds for every loop in the uncertain set.'],
  found: [Crosshair, 'worst found', 'The worst that a local search found. A worse one may exist.'],
  sampled: [Grip, 'sampled', 'Seen at a finite number of points, and at no others.'],
  stale: [History, 'out of date', 'The design has changed since this was computed.'],
} as const;

export type EvidenceKind = keyof typeof KINDS;

interface Props {
  readonly kind: EvidenceKind;
  /** Whether what it supports is good or bad news. Without it the colour is neutral. */
  readonly tone?: 'good' | 'bad';
  /** Replaces the usual tooltip. */
  readonly title?: string;
  /** Replaces the usual words. */
  readonly children?: ReactNode;
}

/** Says how a figure is known: a proof is solid, a search's find is outlined, a sample is dotted. */
export function Evidence({ kind, tone, title, children }: Props) {
  const [Icon, words, meaning] = KINDS[kind];
  return (
    <span className={`evidence ${kind}`} data-tone={tone} title={title ?? meaning}>
      <Icon size={12} aria-hidden />
      {children ?? words}
    </span>
  );
}
