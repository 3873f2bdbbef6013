import { modelsOf } from '../../design/models';
import { createRandom } from '../../linalg/random';
import { difference, inner } from '../../optim/vector';
import { evaluationCost } from '../../tuning/task';
import { unlessDegenerate } from '../../tuning/trial';
import { valuesOf, type Point } from './box';
import { climb, measured, separation, type Route, type Summit } from './climb';
import type { Criterion } from './criteria';
import type { Landscape, Site } from './landscape';
import type { Region } from './region';
import { worstSamples } from './worstSamples';

/** How hard a search tries: the corners and inner points that it screens, and the climbs from them. */
export interface Effort extends Pick<Route, 'steps' | 'tolerance'> {
  readonly corners: number;
  readonly inner: number;
  readonly climbs: number;
}

export const THOROUGH: Effort = { corners: 64, inner: 24, climbs: 6 };
export const QUICK: Effort = { corners: 4, inner: 2, climbs: 2, steps: 12, tolerance: 1e-4 };
/** Enough to keep up with worst cases that move a little, given as hints. */
export const GLANCE: Effort = { corners: 0, inner: 0, climbs: 1, steps: 1 };

export interface SurveyOptions {
  readonly effort?: Effort;
  readonly seed?: number;
  /** Points that were bad before, to start from as well. */
  readonly hints?: readonly Point[];
  /** Where to search, if not in the design's own box. */
  readonly region?: Region;
}

/** How many of the highest branches at a point are looked at. */
const BRANCHES = 6;
/** Starts closer together than this, in coordinates from −1 to 1, count as one. */
const APART = 0.4;

/** Beyond this `evaluationCost` of all models together, which is about 150 states, a search does less. */
const COSTLY = 2e4;

function affordable(effort: Effort, { design, nominal }: Landscape): Effort {
  const share = COSTLY / (evaluationCost(nominal) * modelsOf(design).length);
  const cut = (field: 'corners' | 'inner' | 'climbs') =>
    Math.min(effort[field], Math.max(Math.round(share * effort[field]), QUICK[field]));
  return { ...effort, corners: cut('corners'), inner: cut('inner'), climbs: cut('climbs') };
}

const highestFirst = (list: readonly Summit[]) => list.toSorted((a, b) => b.level - a.level || 0);

const branchesOf = ({ pieces }: Summit) =>
  pieces.toSorted((a, b) => b.value - a.value).slice(0, BRANCHES);

/** The search from several starts. Its criteria share the loops at the points that it screens. */
export class Survey {
  private readonly region: Region;
  private readonly effort: Effort;
  /** The nominal point, the hints, corners, inner points, and the summits of earlier criteria. */
  private readonly sites: Site[] = [];
  private readonly inner = new Set<Float64Array>();
  private readonly visited = new Map<string, Site | undefined>();

  constructor(
    readonly landscape: Landscape,
    private readonly options: SurveyOptions = {},
  ) {
    this.region = options.region ?? landscape.region;
    this.effort = affordable(options.effort ?? THOROUGH, landscape);
  }

  /** The highest point found. It yields now and then, so that a caller can stop it. */
  *maximise(criterion: Criterion): Generator<void, Summit | undefined> {
    if (this.sites.length === 0) yield* this.screen();
    const screened = yield* this.measure(criterion);
    const last = screened.at(-1);
    if (last?.level === Infinity) return last;
    const best = highestFirst(yield* this.climbFrom(screened, criterion)).at(0);
    if (best) this.sites.push({ values: best.values, loop: best.loop });
    return best;
  }

  /** The criterion at every site and at what those suggest, up to the first at which it is infinite. */
  private *measure(criterion: Criterion): Generator<void, Summit[]> {
    const screened: Summit[] = [];
    const isInfiniteAt = (site?: Site) => {
      const summit = measured(criterion, site);
      if (summit) screened.push(summit);
      return summit?.level === Infinity;
    };
    for (const site of this.sites) {
      if (isInfiniteAt(site)) return screened;
      if (screened.length % 8 === 0) yield;
    }
    for (const values of this.suggestions(screened[0], highestFirst(screened)[0]))
      if (isInfiniteAt(this.visit(values))) break;
    return screened;
  }

  private *climbFrom(screened: readonly Summit[], criterion: Criterion): Generator<void, Summit[]> {
    const { landscape, region, effort, options } = this;
    // The best corners are often summits already, and say little of a peak inside the box.
    const ranked = highestFirst(screened);
    const inside = ranked.filter(({ values }) => this.inner.has(values));
    const [starts, summits]: Summit[][] = [[], []];
    for (const start of ranked.flatMap((summit, k) => [summit, ...inside.slice(k, k + 1)])) {
      if (starts.some((other) => separation(region, other, start) < APART)) continue;
      starts.push(start);
      summits.push(climb(landscape, criterion, start, region, { ...effort, earlier: summits }));
      yield;
      if (starts.length >= effort.climbs || summits.at(-1)?.level === Infinity) break;
    }
    if (effort.climbs < 2) return summits;
    const hinted = screened.slice(0, 1 + (options.hints?.length ?? 0));
    const hidden = this.hiddenBranches([...new Set([...hinted, ...starts, ...summits])]);
    for (const { start, branch, promise } of hidden.slice(0, effort.climbs - 1)) {
      if (promise <= highestFirst(summits)[0].level) break;
      summits.push(climb(landscape, criterion, start, region, { ...effort, branch }));
      yield;
    }
    return summits;
  }

  private *screen(): Generator<void> {
    const { region, effort, options, landscape } = this;
    const random = createRandom(options.seed ?? 0);
    const within = (values: Float64Array) =>
      values.map((value, k) => {
        const { min, max } = region.variables[k];
        return Math.min(Math.max(value, min), max);
      });
    const add = (values: Float64Array, inner = false) => {
      const site = this.visit(values);
      if (!site || this.sites.includes(site)) return;
      this.sites.push(site);
      if (inner) this.inner.add(site.values);
    };
    add(within(landscape.centre.values), true);
    for (const hint of options.hints ?? []) add(within(valuesOf(region.variables, hint)));
    for (const values of region.corners(effort.corners, random)) add(values);
    yield;
    for (const values of region.spread(effort.inner, random)) add(values, true);
  }

  /**
   * Of each start, the lower branch whose tangent promises most within the region, best first. A slow pole or
   * a static gain that hardly varies can hide a resonance that rises far above it elsewhere.
   */
  private hiddenBranches(starts: readonly Summit[]) {
    const all = starts.flatMap((start) =>
      branchesOf(start)
        .slice(1)
        .map((branch) => {
          const gradient = unlessDegenerate(branch.gradient) ?? start.values.map(() => 0);
          const way = difference(this.region.cornerFor(gradient, start.values), start.values);
          return { start, branch, promise: branch.value + inner(gradient, way) };
        }),
    );
    const ranked = all
      .filter(({ promise }) => promise < Infinity)
      .sort((a, b) => b.promise - a.promise);
    return ranked.filter(
      ({ start }, k) => ranked.findIndex((other) => other.start === start) === k,
    );
  }

  /** The corners to which the highest branches point, and the samples that excite the loop most. */
  private suggestions(...summits: (Summit | undefined)[]): Float64Array[] {
    const { region, landscape } = this;
    return summits.flatMap((summit) => {
      if (!summit) return [];
      const suggest = () => [
        ...branchesOf(summit).map((piece) => region.cornerFor(piece.gradient(), summit.values)),
        ...(summit.frequency === undefined
          ? []
          : worstSamples(landscape, region, summit.values, summit.frequency)),
      ];
      return unlessDegenerate(suggest) ?? [];
    });
  }

  private visit(values: Float64Array): Site | undefined {
    const key = values.join();
    if (!this.visited.has(key)) this.visited.set(key, this.landscape.at(values));
    return this.visited.get(key);
  }
}
