import type { Design } from '../../design/design';
import { scenarioKey, type Scenario } from '../../design/uncertainty';
import { unlessDegenerate } from '../../tuning/trial';
import { boxOf } from '../search/box';
import { levelsIn } from './scenarios';

/** Up to this many scenarios, none is dropped. */
const FEW = 4;
/** A scenario is idle if all its goals are this far, relatively, below the worst. */
const SLACK = 0.03;

/** Numbers this close, as a share of their range or else of their size, describe one worst case. */
const NEAR = 0.02;

function areNear(design: Design, a: Scenario, b: Scenario): boolean {
  const spans = new Map(boxOf(design).map(({ name, min, max }) => [name, max - min]));
  const isNear = (key: string) =>
    Math.abs(a.point[key] - b.point[key]) <= NEAR * (spans.get(key) ?? 5 * Math.abs(a.point[key]));
  return a.model === b.model && Object.keys({ ...a.point, ...b.point }).every(isNear);
}

/** The scenarios that were found so far, without those that have fallen idle. */
export class ActiveSet {
  scenarios: readonly Scenario[] = [];
  /** One that is found again after it was dropped stays for good, so that the rounds cannot cycle. */
  private readonly dropped = new Set<string>();

  /** Whether any of them is new. */
  add(found: readonly Scenario[]): boolean {
    const before = this.scenarios.length;
    const all = [...this.scenarios, ...found.map(({ point, model }) => ({ point, model }))];
    this.scenarios = [
      ...new Map(all.map((scenario) => [scenarioKey(scenario), scenario])).values(),
    ];
    return this.scenarios.length > before;
  }

  /** Drops the scenarios that do not hold the design's controller back, or have a newer neighbour. */
  prune(design: Design): void {
    const { scenarios, dropped } = this;
    const levels = scenarios.length > FEW && unlessDegenerate(() => levelsIn(design, scenarios));
    if (!levels || design.goals.every(({ off }) => off)) return;
    const soft = Math.max(...levels.map((level) => level.soft));
    const hard = Math.max(1, ...levels.map((level) => level.hard));
    const isSlack = (k: number) =>
      levels[k].hard < (1 - SLACK) * hard &&
      (soft === -Infinity || levels[k].soft < soft - SLACK * Math.abs(soft));
    const isSuperseded = (k: number) =>
      scenarios.slice(k + 1).some((later) => areNear(design, scenarios[k], later));
    const isIdle = (k: number) =>
      !dropped.has(scenarioKey(scenarios[k])) && (isSlack(k) || isSuperseded(k));
    const idle = scenarios.filter((_, k) => isIdle(k));
    for (const scenario of idle) dropped.add(scenarioKey(scenario));
    this.scenarios = scenarios.filter((scenario) => !idle.includes(scenario));
  }
}
