import type { Design } from '../design/design';
import { Family } from '../design/family';
import { closedLoops, reportOn, type Report } from '../design/report';

/** What the open plots show for one design. Plain data. */
export interface Views {
  readonly stable: boolean;
}

/** The report on a design and the data of its open plots, from one compilation. */
export function computeViews(design: Design): { report: Report; views: Views } {
  const family = new Family(design, 'fixed');
  const report = reportOn(family, closedLoops(family));
  return { report, views: { stable: report.stable } };
}
