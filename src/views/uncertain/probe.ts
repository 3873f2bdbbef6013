import type { Design } from '../../design/design';
import { problemOf } from '../../design/diagnose';
import { closedLoops, reportOn, type Report } from '../../design/report';
import type { Scenario } from '../../design/uncertainty';
import { familyAt } from '../../robust/search/box';
import { curvesFor } from '../compare/comparison';
import type { OpenPlot, PlotData } from '../plotData';

/** One loop of an uncertain design, or why it has no meaning. Plain data. */
export type Probed =
  { readonly report: Report; readonly plots: readonly PlotData[] } | { readonly problem: string };

/** The report on one scenario, and its curves for the open plots. */
export function probe(design: Design, scenario: Scenario, open: readonly OpenPlot[]): Probed {
  try {
    const family = familyAt(design, scenario);
    const [loop] = closedLoops(family);
    const plots = open.flatMap((plot) => curvesFor(plot, family.design, loop));
    return { report: reportOn(family, [loop]), plots };
  } catch (error) {
    return { problem: problemOf(error).message };
  }
}
