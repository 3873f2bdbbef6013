import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { inModel, modelsOf } from '../../design/models';
import { InputError } from '../../lti/inputError';
import { once } from '../../optim/pieces';
import { NoLft } from '../lft/trace';
import { UncertainModel } from '../mu/uncertainModel';
import { boxOf } from '../search/box';
import { requireSolvable } from './algebraicLoops';
import { examine } from './examine';
import { pose, type Posed } from './questions';
import type { Outcome, Outline, ProverFace, Question, Search, Task, Witness } from './tasks';
import { Witnesses } from './witnesses';

/** Milliseconds for which a local search runs before it lets its caller stop it. */
const SLICE = 40;

const DEAD_TIME_NOTE =
  'The bounds hold for the true dead time: the error of each approximation to it is a block of Δ.';

/** What one thread knows of a design. Its plants are built when first needed. */
function sessionOn(design: Design) {
  const family = new Family(design, 'fixed');
  const models = modelsOf(design).map((_, model) => once(() => new UncertainModel(family, model)));
  return {
    design,
    models,
    parameters: boxOf(design),
    witnesses: new Witnesses(design),
    posed: pose(family, models),
    searches: new Map<Search, Generator<void, Witness[]>>(),
  };
}

function questionOf({ kind, goal, parts }: Posed): Question {
  const named = { kind, goal: goal?.name };
  try {
    const covered = parts().find((part) => part.covered)?.covered;
    const ends = covered
      ?.map((at) => (at < Infinity ? Number(at.toPrecision(2)) : '∞'))
      .join(' to ');
    const note =
      ends && `Its weight is singular at 0 or ∞, so the proof covers the frequencies from ${ends}.`;
    return { ...named, parts: parts().map(({ bands }) => bands), note };
  } catch (error) {
    if (error instanceof InputError) return { ...named, parts: [], note: error.message };
    throw error;
  }
}

/** A model whose box is well-posed; none if it has no linear fractional form. */
function wellPosed(build: () => UncertainModel, names: readonly string[]): UncertainModel[] {
  try {
    requireSolvable(build().modes, build().box, names);
    return [build()];
  } catch (error) {
    if (error instanceof NoLft) return [];
    throw error;
  }
}

/** Does the numerical work of a certificate, one short task at a time. */
export class Prover implements ProverFace {
  private opened?: () => ReturnType<typeof sessionOn>;

  open(design: Design): void {
    this.opened = once(() => sessionOn(design));
  }

  /** Throws `InputError` if the design is not valid or its box is ill-posed. */
  outline(): Outline {
    const { design, parameters, witnesses, models, posed } = this.session;
    const nominal = witnesses.measure({});
    const names = parameters.map(({ name }) => name);
    const built = modelsOf(design).flatMap((model, k) =>
      inModel(design, model, () => wellPosed(models[k], names)),
    );
    const delayed = built.some(({ modes }) => modes.links.some(({ kind }) => kind === 'delay'));
    const spans = built.flatMap(({ span }) => span());
    return {
      questions: posed.map(questionOf),
      nominal,
      span: spans.length > 0 ? [Math.min(...spans), Math.max(...spans)] : [1, 1],
      structure: (built[0]?.blocks ?? []).map(({ name, kind, rows }) => ({
        name,
        kind,
        size: rows,
      })),
      notes: delayed ? [DEAD_TIME_NOTE] : [],
    };
  }

  search(of: Search): Witness[] | undefined {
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
    const { posed, parameters, witnesses } = this.session;
    return examine(task, posed[task.question], parameters, witnesses);
  }

  private get session() {
    if (this.opened) return this.opened();
    throw new RangeError('No design is open.');
  }
}
