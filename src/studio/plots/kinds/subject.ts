import type { Picture } from '../../../goals/pictures';
import type { Mode } from '../../../loop/eigenstructure/modes';
import type { Aliases } from '../../../views/aliases';
import type { MainSignals } from '../../../views/defaultPlots';
import type { Placed } from '../../../views/placement';
import type { PlotData } from '../../../views/plotData';
import type { Units } from '../../units';
import type { Frame } from '../chart/frame';
import type { Drawing, Pane } from '../chart/scene';

export interface Wiring {
  readonly aliases: Aliases;
  readonly main: MainSignals;
}

/** A goal's picture, with how the goal stands. */
export interface Limit<P extends Picture = Picture> extends Placed<P> {
  readonly violated: boolean;
  /** The goal sets no limit, and the picture shows the level that it has reached. */
  readonly achieved: boolean;
}

/** Everything that one plot shows. */
export interface Subject extends Wiring {
  readonly data: PlotData;
  readonly ghost?: PlotData;
  readonly slots: readonly string[];
  readonly limits: readonly Limit[];
  /** The modes that eigenstructure blocks assign. */
  readonly assigned: readonly { readonly block: string; readonly modes: readonly Mode[] }[];
  readonly units: Units;
}

/** How one type of plot is laid out and drawn. */
export interface PlotKind {
  /** The panes, with ranges that fit the subject. */
  panes(subject: Subject): Pane[];
  draw(subject: Subject, frames: readonly Frame[]): Drawing;
}

export const limitsOf = <K extends Picture['kind']>({ limits }: Subject, kind: K) =>
  limits.filter(
    (limit): limit is Limit<Extract<Picture, { kind: K }>> => limit.picture.kind === kind,
  );
