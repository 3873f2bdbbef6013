// Short tuning runs on changed designs, within a budget of work.
import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import { NumericalError } from '../../linalg/errors';
import { InputError } from '../../lti/inputError';
import { begin, concludeWith, type SolverOptions } from '../../solvers';
import type { Progress } from '../../tuning/run';

/** No run takes more than this share of the whole budget. */
const SHARE = 1 / 6;

export class Retuner {
  private spent = 0;

  /** `budget` is in the measure of `Progress.work`, so results do not depend on the machine. */
  constructor(private readonly budget: number) {}

  get exhausted(): boolean {
    return this.spent >= this.budget;
  }

  /** One start, to its end or until it is `enough`. Undefined if the design cannot be tuned. */
  async run(
    design: Design,
    enough: (progress: Progress) => boolean = () => false,
    options: SolverOptions = {},
  ): Promise<Progress | undefined> {
    try {
      const tuning = await begin(design, { start: 0, ...options });
      for (;;) {
        tuning.step();
        const progress = tuning.progress(true);
        if (!tuning.done && !enough(progress) && progress.work < SHARE * this.budget) continue;
        this.spent += progress.work;
        return progress;
      }
    } catch (error) {
      if (error instanceof InputError || error instanceof NumericalError) return undefined;
      throw error;
    }
  }
}

/** The design as a fresh analysis reports it: for an uncertain one, after a search of its worst case. */
export async function checked(progress: Progress): Promise<Report> {
  return (await concludeWith(undefined, progress.design, [progress])).report;
}
