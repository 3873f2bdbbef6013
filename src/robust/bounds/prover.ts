import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { inModel, modelsOf } from '../../design/models';
import { InputError } from '../../lti/inputError';
import { once } from '../../optim/pieces';
import { middle, pointBox, type Box, type Interval } from '../lft/interval';
import { NoLft } from '../lft/trace';
import { cellOf, centreHolds } from '../mu/cell';
import { sweep, type SweepOptions, type Swept } from '../mu/sweep';
import { UncertainModel } from '../mu/uncertainModel';
import { boxOf } from '../search/box';
import { requireSolvable } from './algebraicLoops';
import { pose, type Part, type Posed } from './questions';
import { overlap, scaledBox } from './scaledBox';
import { split, suspect } from './split';
import type { Outcome, Outline, ProverFace, Question, Task, Witness } from './tasks';
import { Witnesses } from './witnesses';

/** Milliseconds for which a local search runs before it lets its caller stop it. */
const SLICE = 40;
/** A box at every so many levels of the tree gets a climb of its own. */
const CLIMB_EVERY = 5;
/** The probes spent on a box, and those spent on easy frequencies after one has failed. */
const EFFORT = { probes: 150, patience: 3 };

const DEAD_TIME_NOTE =
  'Dead time is covered exactly: near each frequency its approximation error is a block of Δ.';

/** What one thread knows of a design. */
class Session {
  readonly parameters;
  readonly witnesses;
  readonly models;
  readonly posed;
  readonly searches = new Map<string, Generator<void, Witness[]>>();

  constructor(readonly design: Design) {
    const family = new Family(design, 'fixed');
    this.parameters = boxOf(design);
    this.witnesses = new Witnesses(design);
    this.models = modelsOf(design).map((_, model) => once(() => new UncertainModel(family, model)));
    this.posed = pose(family, this.models);
  }

  /** The part of a box that a level speaks of. For a distance it shrinks as the level rises. */
  within({ kind }: Posed, box: Box, level: number): Box | undefined {
    return kind === 'distance' ? overlap(box, scaledBox(this.parameters, 1 / level)) : box;
  }
}

function attempt(part: Part, box: Box | undefined, level: number, open: readonly Interval[], options: SweepOptions): Swept {
  if (!box) return { open: [], test: 'small gain' };
  const { plant, claim } = part.at(level);
  const cell = cellOf(plant, box, claim);
  // No pole crosses the line anywhere in the box, so all stay on the side on which the centre has them.
  const sound = cell && (claim.gain !== undefined || centreHolds(cell));
  return sound ? sweep(cell, open, options) : { open: open.length > 0 ? open : part.bands, test: 'small gain' };
}

function questionOf({ kind, goal, parts }: Posed): Question {
  const named = { kind, goal: goal?.name };
  try {
    const covered = parts().find((part) => part.covered)?.covered?.map((at) => Number(at.toPrecision(2)));
    const note = covered && `Its weight has a pole at 0 or ∞, so the proof covers the frequencies from ${covered.join(' to ')}.`;
    return { ...named, parts: parts().map(({ bands }) => bands), note };
  } catch (error) {
    if (error instanceof InputError) return { ...named, parts: [], note: error.message };
    throw error;
  }
}

/** Does the numerical work of a certificate, one short task at a time. */
export class Prover implements ProverFace {
  private opened?: () => Session;

  open(design: Design): void {
    this.opened = once(() => new Session(design));
  }

  /** Throws `InputError` if the design is not valid or its box is ill-posed. */
  outline(): Outline {
    const { design, parameters, witnesses, models, posed } = this.session;
    const nominal = witnesses.measure({});
    const names = parameters.map(({ name }) => name);
    const built = modelsOf(design).flatMap((model, k) =>
      inModel(design, model, () => {
        try {
          requireSolvable(models[k]().modes, models[k]().box, names);
          return models[k]();
        } catch (error) {
          if (error instanceof NoLft) return [];
          throw error;
        }
      }),
    );
    const delayed = built.some(({ modes }) => modes.links.some(({ kind }) => kind === 'delay'));
    const spans = built.flatMap(({ span }) => span());
    return {
      questions: posed.map(questionOf),
      nominal,
      span: spans.length > 0 ? [Math.min(...spans), Math.max(...spans)] : [1, 1],
      structure: (built[0]?.blocks ?? []).map(({ name, kind, rows }) => ({ name, kind, size: rows })),
      notes: delayed ? [DEAD_TIME_NOTE] : [],
    };
  }

  search(of: 'worst' | 'distance'): Witness[] | undefined {
    const { searches, witnesses } = this.session;
    const search = searches.get(of) ?? witnesses.search(of);
    searches.set(of, search);
    for (const end = performance.now() + SLICE; performance.now() < end;) {
      const step = search.next();
      if (step.done) return step.value;
    }
    return undefined;
  }

  examine(task: Task): Outcome {
    const { session } = this;
    const { target, fallback, found } = task;
    const question = session.posed[task.question];
    const part = question.parts()[task.part];
    const box = session.within(question, task.box, target);
    const { open, test, obstacle } = attempt(part, box, target, task.open, { ...EFFORT, hint: task.hint });
    if (!box || open.length === 0) return { pruned: test };

    const hint = obstacle?.frequency ?? task.hint;
    const { plant, claim } = part.at(target);
    const thorough = task.depth % CLIMB_EVERY === CLIMB_EVERY - 1;
    const halves = split(box, session.models[part.model]().box, plant, obstacle);
    const hunt = { box, size: claim.size, start: suspect(box, obstacle), found, thorough: thorough || halves.length === 0 };
    const witness =
      session.witnesses.hunt(question, part.model, hunt) ??
      (halves.length === 0 && question.kind === 'distance' ? session.witnesses.meaningless(part.model, box) : undefined);
    // Complex blocks leave a gap of their own, which no splitting closes.
    const hopeless =
      thorough && !witness && obstacle?.blocked && obstacle.blame.some(({ block }) => !block.real) &&
      attempt(part, pointBox(box.map(middle)), target, [[obstacle.frequency, obstacle.frequency]], {}).obstacle?.blocked;
    // A line further right crosses other poles at other frequencies, so it inherits nothing.
    const bands = question.kind === 'abscissa' ? part.bands : open;
    const fallbackHolds =
      fallback !== undefined && !witness &&
      attempt(part, session.within(question, box, fallback), fallback, bands, { probes: EFFORT.probes, hint }).open.length === 0;
    return { open, hint, halves: hopeless ? [] : halves, fallbackHolds, witness };
  }

  private get session(): Session {
    if (this.opened) return this.opened();
    throw new RangeError('No design is open.');
  }
}
