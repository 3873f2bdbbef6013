// The worst spectral abscissa and the worst value of every goal, over the box and all models.
import type { Design } from '../../design/design';
import type { Family } from '../../design/family';
import { modelsOf } from '../../design/models';
import { Specification } from '../../design/specification';
import type { Scenario } from '../../design/uncertainty';
import type { Goal, Measurement } from '../../goals/goalType';
import type { Loop } from '../../loop/loop';
import { finish } from '../../optim/sdp/solver';
import { unlessDegenerate } from '../../tuning/trial';
import { familyAt, unmodelledBlocks, type Point } from './box';
import type { Summit } from './climb';
import { abscissa, goalRatio, isOnPoles, stabilityGauges, untilUnstable } from './criteria';
import { isStable, Landscape } from './landscape';
import { Survey, type SurveyOptions } from './survey';

export interface WorstGoal extends Scenario, Omit<Measurement, 'pieces'> {
  readonly name: string;
}

/** What a search found: the truth is at least this bad. Plain data. */
export interface WorstCases {
  /** Whether no unstable loop was found. */
  readonly stable: boolean;
  /** Both figures are NaN for an irrational or measured loop, whose poles are not known. */
  readonly abscissa: Scenario & { readonly value: number; readonly nominal: number };
  /** The goals that are switched on. */
  readonly goals: readonly WorstGoal[];
  /** A point of the box at which the loop has no meaning, and which the search passed over. */
  readonly meaningless?: Point;
  readonly evaluations: number;
}

export interface SearchOptions extends Omit<SurveyOptions, 'region'> {
  /** Whether each worst case is measured again from its numbers alone, with every check. True unless told. */
  readonly checked?: boolean;
}

export interface Found extends Summit {
  readonly landscape: Landscape;
}

/** The searches of one model: over the parameters alone, and with the unmodelled dynamics too. */
export interface Surveys {
  readonly parametric: Survey;
  readonly whole: Survey;
}

function surveysOf(design: Design, model: number, options: SurveyOptions): Surveys {
  const parametric = new Survey(new Landscape(design, model, false), options);
  const dynamic = unmodelledBlocks(design).length > 0;
  return {
    parametric,
    whole: dynamic ? new Survey(new Landscape(design, model), options) : parametric,
  };
}

export const scenarioOf = ({ landscape, values }: Found): Scenario => ({
  point: landscape.pointAt(values),
  ...(landscape.modelName !== undefined && { model: landscape.modelName }),
});

/**
 * The least stable loop of one model. A Δ may have poles of its own anywhere left of the axis, so
 * the abscissa is taken with Δ = 0, unless some Δ destabilises the loop.
 */
export function* leastStable({ parametric, whole }: Surveys): Generator<void, Found | undefined> {
  const summit = yield* parametric.maximise(abscissa);
  const found = summit && { ...summit, landscape: parametric.landscape };
  if (!found || !isStable(found)) return found;
  const { landscape } = whole;
  for (const gauge of stabilityGauges(landscape)) {
    const top = yield* whole.maximise(untilUnstable(goalRatio(landscape, gauge)));
    if (top && !isStable(top)) return { ...top, ...abscissa(top), landscape };
  }
  return found;
}

/** Unstable loops first, and then by level. */
function worse(a: Found | undefined, b: Found | undefined): Found | undefined {
  if (!a || !b) return a ?? b;
  if (isStable(a) !== isStable(b)) return isStable(a) ? b : a;
  return b.level > a.level ? b : a;
}

function abscissaOf(loop: Loop, checked: boolean): number {
  const { system, dynamics } = loop.modes();
  if (system.parts) return NaN;
  return checked ? dynamics.abscissa() : (dynamics.roots()[0]?.re ?? -Infinity);
}

function measureAt(found: Found, written: Goal, checked: boolean): WorstGoal {
  const goal = { ...written, models: undefined };
  const measure = (family: Family, loop = family.loop(0)) =>
    new Specification(family, goal).measure([loop], checked);
  const { pieces, model, ...figures } =
    (checked
      ? unlessDegenerate(() => measure(familyAt(found.landscape.design, scenarioOf(found))))
      : undefined) ?? measure(found.landscape.nominal, found.loop);
  return { name: goal.name, ...figures, ...scenarioOf(found) };
}

/** Searches locally from several starts, and yields now and then so that it can be stopped. */
export function* searchWorstCases(
  design: Design,
  { checked = true, ...options }: SearchOptions = {},
): Generator<void, WorstCases> {
  const models = modelsOf(design);
  const surveys = models.map((_, model) => surveysOf(design, model, options));
  let weakest: Found | undefined;
  for (const each of surveys) weakest = worse(weakest, yield* leastStable(each));
  const { landscape } = surveys[0].parametric;
  weakest ??= { ...landscape.centre, ...abscissa(landscape.centre), landscape };

  const goals = design.goals.filter(({ off }) => !off);
  const worst: (Found | undefined)[] = [];
  for (const goal of goals) {
    let found: Found | undefined;
    for (const [model, { parametric, whole }] of surveys.entries()) {
      if (goal.models?.includes(models[model].name) === false) continue;
      if (!isStable(weakest) && !isOnPoles(goal)) break;
      const survey = isOnPoles(goal) ? parametric : whole;
      const summit = yield* survey.maximise(goalRatio(survey.landscape, goal));
      found = worse(found, summit && { ...summit, landscape: survey.landscape });
    }
    // The climb on a goal may come upon an unstable loop that the one on the abscissa missed.
    if (found && !isStable(found))
      weakest = worse(weakest, { ...found, ...abscissa(found) }) ?? weakest;
    worst.push(found);
  }

  const witness = weakest;
  const stable = isStable(witness);
  const landscapes = new Set(surveys.flatMap((s) => [s.parametric.landscape, s.whole.landscape]));
  const meaningless = [...landscapes].find((each) => each.meaningless)?.meaningless;
  return {
    stable,
    abscissa: {
      ...scenarioOf(witness),
      value: abscissaOf(witness.loop, checked),
      nominal: Math.max(
        ...surveys.map(({ parametric }) => abscissaOf(parametric.landscape.centre.loop, checked)),
      ),
    },
    goals: goals.map((goal, k) => {
      const found = worst[k];
      const own = found && (stable || (isOnPoles(goal) && !isStable(found)));
      return measureAt(own ? found : witness, goal, checked);
    }),
    ...(meaningless && { meaningless }),
    evaluations: [...landscapes].reduce((sum, { evaluations }) => sum + evaluations, 0),
  };
}

export const worstCases = (design: Design, options?: SearchOptions): WorstCases =>
  finish(searchWorstCases(design, options));
