import type { Picture } from '../../../goals/pictures';
import type { Mode } from '../../../loop/eigenstructure/modes';
import type { Aliases } from '../../../views/aliases';
import type { MainSignals } from '../../../views/defaultPlots';
import type { Placed } from '../../../views/placement';
import type { PlotData } from '../../../views/plotData';
import type { Units } from '../../units';
import type { Frame } from '../chart/frame';
import type { Colour, Drawing, Pane, Point } from '../chart/scene';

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

/** All that a plot's curves depend on. */
export interface Content extends Wiring {
  readonly data: PlotData;
  readonly slots: readonly string[];
  readonly units: Units;
}

/** The curves of another design, or of this one with its limits, for the plots that have them. */
export interface Overlay {
  readonly name: string;
  readonly colour: Colour;
  readonly dash?: Point;
  readonly width?: number;
  readonly plots: readonly PlotData[];
}

/** Everything that one plot shows. */
export interface Subject extends Content {
  readonly ghost?: PlotData;
  readonly overlays: readonly Overlay[];
  readonly limits: readonly Limit[];
  /** The modes that eigenstructure blocks assign. */
  readonly assigned: readonly { readonly block: string; readonly modes: readonly Mode[] }[];
}

/** How one type of plot is laid out and drawn. */
export interface PlotKind {
  /** The panes, with ranges that fit the subject. */
  panes(subject: Subject): Pane[];
  draw(content: Content, frames: readonly Frame[]): Drawing;
}

export const limitsOf = <K extends Picture['kind']>({ limits }: Subject, kind: K) =>
  limits.filter(
    (limit): limit is Limit<Extract<Picture, { kind: K }>> => limit.picture.kind === kind,
  );

const samePairs = <T>(a: readonly T[], b: readonly T[], same: (x: T, y: T) => boolean) =>
  a.length === b.length && a.every((item, k) => same(item, b[k]));

/** Whether two subjects look the same. A drag on one plot then leaves the others undisturbed. */
export const isSameSubject = (a: Subject, b: Subject): boolean =>
  a.data === b.data &&
  a.ghost === b.ghost &&
  a.overlays === b.overlays &&
  a.units === b.units &&
  a.aliases === b.aliases &&
  samePairs(a.limits, b.limits, (x, y) => x.goal === y.goal && x.violated === y.violated) &&
  samePairs(a.assigned, b.assigned, (x, y) => x.modes === y.modes);
