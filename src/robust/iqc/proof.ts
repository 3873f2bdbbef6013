// The search for multipliers sees frequencies on a grid, and real μ can spike between any two of them. So
// a claim is proven afresh, on whole intervals, from the design alone and by code that the search does not use.
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import type { GoalGuarantee, Guarantee } from '../../design/guarantee';
import type { Goal } from '../../goals/goalType';
import { once } from '../../optim/pieces';
import { pose, type Part } from '../bounds/questions';
import type { Interval } from '../lft/interval';
import { cellOf, centreHolds } from '../mu/cell';
import { sweep } from '../mu/sweep';
import { UncertainModel } from '../mu/uncertainModel';
import { isMet, reciprocalIfMargin } from './claim';
import { activeGoals } from './conditions';

/** The factors by which a claimed gain is raised, in turn, until it is proven. */
const ALLOWANCES = [1, 1.001, 1.005, 1.02, 1.1, 1.5];
const PROBES = 1000;

const UNPROVEN = {
  stability: 'Robust stability is not proven, so no gain is.',
  gain: 'No multipliers were found that hold at every frequency.',
};

/** Proves claims on one design. */
class Prover {
  private readonly models: readonly (() => UncertainModel)[];
  private readonly questions: ReturnType<typeof pose>;

  constructor(family: Family) {
    this.models = family.members.map((_, model) => once(() => new UncertainModel(family, model)));
    this.questions = pose(family, this.models);
  }

  isStable(): boolean {
    const parts = this.questions.find(({ kind }) => kind === 'stability')?.parts();
    return parts?.every((part) => this.unproven(part, Infinity, part.bands).length === 0) === true;
  }

  /** A proven bound at or a little above the claimed gain, or infinity. */
  gain(goal: Goal, claimed: number): { gain: number; covered?: Interval } {
    const parts = this.questions.find((question) => question.goal === goal)?.parts();
    if (!parts || claimed === Infinity) return { gain: Infinity };
    let open = parts.map(({ bands }) => bands);
    for (const gain of ALLOWANCES.map((factor) => factor * claimed)) {
      open = parts.map((part, k) => this.unproven(part, gain, open[k]));
      if (open.flat().length === 0)
        return { gain, covered: parts.find(({ covered }) => covered)?.covered };
    }
    return { gain: Infinity };
  }

  private unproven(part: Part, level: number, bands: readonly Interval[]): readonly Interval[] {
    const { plant, claim } = part.at(level);
    const cell = cellOf(plant, this.models[part.model]().box, claim);
    if (!cell || (claim.gain === undefined && !centreHolds(cell))) return bands;
    return sweep(cell, bands, { probes: PROBES }).open;
  }
}

/** What of a claim holds at every frequency, for the design's own numbers. */
export function proven(design: Design, claim: Guarantee): Guarantee {
  const family = new Family(design, 'fixed');
  const prover = new Prover(family);
  const robustlyStable = prover.isStable();
  const goals = activeGoals(family).map((goal, k): GoalGuarantee => {
    const claimed = claim.goals[k];
    if (claimed.note) return claimed;
    const { gain, covered } = prover.gain(
      goal,
      robustlyStable ? reciprocalIfMargin(goal, claimed.bound) : Infinity,
    );
    // One multiplier for all frequencies is no better than several.
    const { staticBound = claimed.bound } = claimed;
    const staticGain = Math.max(reciprocalIfMargin(goal, staticBound), gain);
    const [low, high] = covered?.map((end) => Number(end.toPrecision(2))) ?? [];
    const note =
      gain === Infinity
        ? UNPROVEN[robustlyStable ? 'gain' : 'stability']
        : covered &&
          `The weight is infinite at 0 or ∞. The proof covers the frequencies from ${low} to ${high}.`;
    return {
      ...claimed,
      bound: reciprocalIfMargin(goal, gain),
      met: isMet(goal, gain),
      ...(claimed.staticBound !== undefined && {
        staticBound: reciprocalIfMargin(goal, staticGain),
      }),
      ...(note && { note }),
    };
  });
  return { robustlyStable, goals };
}
