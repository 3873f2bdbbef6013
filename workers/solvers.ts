// Runs one solver of a comparison or an order sweep, or computes a certificate.
import { expose } from 'comlink';
import type { Design } from '../src/design/design';
import { analyze, type Report } from '../src/design/report';
import { isUncertain } from '../src/design/uncertainty';
import { solverNamed } from '../src/solvers';
import { sweepOrders } from '../src/solvers/orderSweep';
import { solve, untuned, type SolveOptions } from '../src/solvers/stepwise';
import { certificateOf } from '../src/tuning/bmi/certificate';

/** The best controller of a solver so far, with its report. */
export interface Standing {
  readonly design: Design;
  readonly report?: Report;
  readonly seconds: number;
  /** Why it stopped. */
  readonly message?: string;
}

/** Milliseconds between two updates. */
const PAUSE = 200;

const face = {
  async race(
    design: Design,
    { afresh, ...options }: SolveOptions & { afresh: boolean },
    watch: (standing: Standing) => void,
  ): Promise<Standing> {
    // Loading a solver and reporting on its iterates do not count as its time.
    await solverNamed(options.solver).load(design);
    const start = afresh ? untuned(design, options.seed) : design;
    let began = performance.now();
    let shown = began;
    const seconds = () => (performance.now() - began) / 1000;
    const {
      design: tuned,
      report,
      message,
    } = await solve(start, options, (best) => {
      const paused = performance.now();
      if (paused < shown + PAUSE) return;
      watch({
        design: best.design,
        seconds: seconds(),
        report: best.stable && !isUncertain(design) ? analyze(best.design) : undefined,
      });
      shown = performance.now();
      began += shown - paused;
    });
    return { design: tuned, report, message, seconds: seconds() };
  },
  sweep: sweepOrders,
  certificate: certificateOf,
};

export type SolversFace = typeof face;

expose(face);
