// The attained side of every bound: local searches, and their points measured by hand.
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { modelsOf } from '../../design/models';
import { closedLoops, reportOn } from '../../design/report';
import { describeScenario } from '../../design/uncertainty';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { poles } from '../../goals/poles';
import { within } from '../../lti/inputError';
import { Signals } from '../../loop/signals';
import { once } from '../../optim/pieces';
import { finish } from '../../optim/sdp/solver';
import { unlessDegenerate } from '../../tuning/trial';
import type { Box } from '../lft/interval';
import { normsOf } from '../mu/norms';
import { boxOf, designAt, pointOf, unmodelledBlocks, valuesOf, type Point } from '../search/box';
import { measured } from '../search/climb';
import { abscissa, goalRatio } from '../search/criteria';
import { edgeTowards, searchDistance } from '../search/distance';
import { isStable, Landscape } from '../search/landscape';
import { Region } from '../search/region';
import { QUICK, Survey } from '../search/survey';
import { leastStable, searchWorstCases, type Found } from '../search/worstCases';
import type { Posed } from './questions';
import type { Search, Witness } from './tasks';

/** Where to look for a point above the level `found`. */
export interface Hunt {
  readonly box: Box;
  /** The size of the unmodelled dynamics. */
  readonly size: number;
  readonly start: readonly number[];
  readonly found: number;
  /** Whether to climb even if the start is no higher than `found`. */
  readonly thorough: boolean;
}

const ONE_CLIMB = { corners: 0, inner: 0, climbs: 1 };
/** A point at the edge of stability is moved out by this share, so that rounding cannot bring it back. */
const OUTWARDS = 1e-6;

/** A goal's level is its norm, which is its ratio times this. */
function unitOf(goal: Goal): number {
  const { limit = 1, atLeast } = goalType(goal).reading(goal);
  return atLeast ? 1 / limit : limit;
}

export class Witnesses {
  private readonly landscapes: readonly (() => { parametric: Landscape; whole: Landscape })[];

  constructor(private readonly design: Design) {
    this.landscapes = modelsOf(design).map((_, model) =>
      once(() => {
        const parametric = new Landscape(design, model, false);
        const dynamic = unmodelledBlocks(design).length > 0;
        return { parametric, whole: dynamic ? new Landscape(design, model) : parametric };
      }),
    );
  }

  /** Throws `InputError` if the loop has no meaning at the point. */
  measure(given: Point): Witness {
    const { design } = this;
    const parameters = boxOf(design);
    const values = valuesOf(parameters, given);
    const sample = Math.max(
      0,
      ...unmodelledBlocks(design).map(({ name }) => Math.abs(given[`${name}.gain`] ?? 0)),
    );
    const point = { ...pointOf(parameters, values), ...(sample > 0 && given) };
    const size = Math.max(sample, new Region(parameters).sizeOf(values));
    const inside = size <= 1 + 1e-12;
    const family = new Family(
      { ...designAt(design, point), goals: inside ? design.goals : [] },
      'fixed',
    );
    const loops = closedLoops(family);
    const { stable, goals } = reportOn(family, loops);
    const modes = loops.flatMap((loop, model) => {
      const { dynamics, system } = loop.modes();
      if (system.parts) return [];
      return {
        level: dynamics.abscissa(),
        frequency: dynamics.roots()[0]?.im,
        model: design.models?.[model]?.name,
      };
    });
    const counted = sample === 0 || !stable;
    return {
      point,
      size: inside ? Math.min(size, 1) : size,
      stable,
      abscissa: counted ? modes.sort((a, b) => b.level - a.level || 0).at(0) : undefined,
      goals: goals.flatMap(({ name, value, ratio, met, model, frequency }) => {
        const [goal] = design.goals.filter((other) => other.name === name);
        if (!counted && goal.type === poles.type) return [];
        const level = goalType(goal).reading(goal).atLeast && ratio < Infinity ? 1 / value : value;
        return { name, value, met, level, model, frequency };
      }),
    };
  }

  /** The local searches over the whole box. */
  *search(of: Search): Generator<void, Witness[]> {
    if (of === 'distance') {
      const nearest = yield* searchDistance(this.design, { effort: QUICK });
      return nearest ? this.measureAll([this.outwards(nearest.point)]) : [];
    }
    const { design } = this;
    const signals = new Signals(design.blocks, design.widths);
    const isBounded = (goal: Goal) =>
      goal.type === poles.type || normsOf(goal, signals) !== undefined;
    const goals = design.goals.filter((goal) => !goal.off && isBounded(goal) === (of === 'worst'));
    if (of === 'others' && goals.length === 0) return [];
    const found = yield* searchWorstCases({ ...design, goals }, { checked: false });
    const { meaningless } = found;
    // Measuring such a point throws the reason.
    if (meaningless)
      within(`The box is ill-posed at ${describeScenario({ point: meaningless })}`, {}, () =>
        this.measure(meaningless),
      );
    return this.measureAll([found.abscissa, ...found.goals].map(({ point }) => point));
  }

  /** A witness in the box above the level found so far, if a look or a climb from `start` finds one. */
  hunt({ kind, goal }: Posed, model: number, hunt: Hunt): Witness | undefined {
    const { parametric, whole } = this.landscapes[model]();
    const normed = kind === 'norm' ? goal : undefined;
    const criterionOn = (landscape: Landscape) =>
      normed ? goalRatio(landscape, normed) : abscissa;
    const beats = (site?: Omit<Found, 'landscape'>) =>
      site !== undefined &&
      (kind === 'abscissa' || normed
        ? site.level * (normed ? unitOf(normed) : 1) > hunt.found + 1e-6 * Math.abs(hunt.found)
        : !isStable(site));
    const start = Float64Array.from(hunt.start);
    if (!hunt.thorough && !beats(measured(criterionOn(parametric), parametric.at(start))))
      return undefined;

    const climb = (from: Point, box?: Box): Found | undefined => {
      const survey = (landscape: Landscape) => {
        const { variables } = landscape.region.scaled(hunt.size);
        const region = new Region(
          variables.map((v, k) => (box?.[k] ? { ...v, min: box[k][0], max: box[k][1] } : v)),
        );
        return new Survey(landscape, { effort: ONE_CLIMB, hints: [from], region });
      };
      if (!normed)
        return finish(leastStable({ parametric: survey(parametric), whole: survey(whole) }));
      const summit = finish(survey(whole).maximise(criterionOn(whole)));
      return summit && { ...summit, landscape: whole };
    };
    const pointAt = ({ landscape, values }: Found) => landscape.pointAt(values);
    const found = climb(parametric.pointAt(start), hunt.box);
    if (!found || !beats(found)) return undefined;
    const points =
      kind === 'distance'
        ? [this.outwards(pointAt(edgeTowards(found)))]
        : [pointAt(climb(pointAt(found)) ?? found), pointAt(found)];
    return this.measureAll(points).at(0);
  }

  /**
   * Where stability is lost on the way to a point beyond the box. It serves where a local search
   * cannot go, since the loop has no meaning there: past a time constant of 0, for instance.
   */
  edge(
    beyond: readonly number[],
    isStableAt: (point: readonly number[]) => boolean,
  ): Witness | undefined {
    if (isStableAt(beyond)) return undefined;
    const { region } = this.landscapes[0]().parametric;
    const at = (share: number) => region.towards(Float64Array.from(beyond), share);
    let [low, high] = [0, 1];
    while (high - low > OUTWARDS) {
      const share = (low + high) / 2;
      [low, high] = isStableAt([...at(share)]) ? [share, high] : [low, share];
    }
    const values = at(high + OUTWARDS);
    const [point, size] = [pointOf(region.variables, values), region.sizeOf(values)];
    const witness = this.measureAll([point]).at(0) ?? {
      point,
      size,
      stable: false,
      goals: [],
      meaningless: true,
    };
    return witness.stable ? undefined : witness;
  }

  private outwards(point: Point): Point {
    const { region } = this.landscapes[0]().whole;
    return pointOf(
      region.variables,
      region.towards(valuesOf(region.variables, point), 1 + OUTWARDS),
    );
  }

  private measureAll(points: readonly Point[]): Witness[] {
    const distinct = new Map(points.map((point) => [JSON.stringify(point), point]));
    return [...distinct.values()].flatMap(
      (point) => unlessDegenerate(() => this.measure(point)) ?? [],
    );
  }
}
