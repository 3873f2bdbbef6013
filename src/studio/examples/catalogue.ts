/** A design in public/examples or public/lessons. */
export interface Example {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly source: string;
}

const TIME_AND_FREQUENCY =
  'Bompart, Apkarian and Noll, Control design in the time and frequency domain using nonsmooth techniques';
const LOOP_SHAPING =
  'Apkarian, Bompart and Noll, Nonsmooth structured control design with application to PID loop-shaping of a process';
const MULTIBAND =
  'Apkarian and Noll, Nonsmooth optimization for multiband frequency domain control design';
const INFINITE = 'Apkarian and Noll, Structured H∞-control of infinite dimensional systems';
const CLUSTERING =
  'Dao, Noll and Apkarian, Robust eigenstructure clustering by non-smooth optimisation';

const IQC = 'Prot, Apkarian and Noll, A nonsmooth IQC method for robust synthesis';

const OWN = 'Made for Loopwright';

export const example = (
  id: string,
  title: string,
  description: string,
  source: string,
): Example => ({
  id,
  title,
  description,
  source,
});

export const CATALOGUE: Readonly<Record<string, readonly Example[]>> = {
  'One loop, one PID': [
    example(
      'first-pid',
      'PID on a lag with dead time',
      'A step envelope under a hard limit on peak sensitivity.',
      OWN,
    ),
    example(
      'pi-lag3',
      'PI on three equal lags',
      'The best load rejection that Ms ≤ 1.4 allows.',
      OWN,
    ),
    example(
      'pi-dead-time',
      'PI on a long dead time',
      'The same aim, where the delay dominates the lags.',
      OWN,
    ),
    example(
      'envelope-g1',
      'Envelope G1: short delay',
      'A lag with a delay a quarter as long settles without overshoot.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'envelope-g2',
      'Envelope G2: long delay',
      'The delay is as long as the lag.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'envelope-g3',
      'Envelope G3: eight lags',
      'A slow plant of order 8.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'envelope-g4',
      'Envelope G4: inverse response',
      'The output first moves the wrong way.',
      TIME_AND_FREQUENCY,
    ),
  ],
  'Uncertain plants': [
    example(
      'two-masses',
      'Two masses and an uncertain spring',
      'The best nominal controller fails. Tune for the worst case, and one holds over the whole box.',
      'After the benchmark of Wie and Bernstein, with our own goal',
    ),
    example(
      'uncertain-pid',
      'PID on an uncertain process',
      'Gain, lag and dead time vary, and fast dynamics are left out of the model.',
      OWN,
    ),
    example(
      'iqc-mass-spring',
      'Mass and spring, by IQC synthesis',
      'A gain that is proven while spring and mass vary by 25%.',
      IQC,
    ),
    example(
      'iqc-cd-player',
      'CD player, by IQC synthesis',
      'The arm’s position couples two axes; a controller of order 2 copes.',
      IQC,
    ),
    example(
      'iqc-coupled-springs',
      'Coupled springs, by IQC synthesis',
      'Ten uncertain masses and 20 states. It takes a while.',
      IQC,
    ),
  ],
  'Several models and bands': [
    example(
      'fault-tolerant',
      'Fault-tolerant PID',
      'One controller for an unstable plant and nine faults.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'fault-tolerant-feedforward',
      'Fault-tolerant loop with feedforward',
      'A feedforward term shapes the step response in all ten models.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'multiband',
      'Double integrator in four bands',
      'Tracking, margins, bandwidth and roll-off, each on its own band.',
      MULTIBAND,
    ),
  ],
  'Dead times and distributed plants': [
    example(
      'heat-equation',
      'Heated rod',
      'Boundary control of the heat equation, on its exact transfer function.',
      INFINITE,
    ),
    example(
      'smith-dead-time',
      'Smith predictor on a long dead time',
      'A PI behind a model that is wrong in gain, lag and dead time.',
      INFINITE,
    ),
    example(
      'crystalliser',
      'Continuous crystalliser',
      'A population balance with two unstable poles, under a stable controller of order 2.',
      INFINITE,
    ),
  ],
  'From measurements': [
    example(
      'measured-stage',
      'Positioning stage, from two sweeps',
      'A PID and a notch, tuned on frequency samples alone.',
      'Simulated for Loopwright, with noise',
    ),
  ],
  Multivariable: [
    example('tower', 'Separating tower', 'A 2×2 PID by H∞ loop shaping.', LOOP_SHAPING),
    example(
      'tower-filter',
      'Tower with a set-point filter',
      'A filter decouples the two step responses.',
      LOOP_SHAPING,
    ),
    example(
      'aircraft-order-4',
      'Aircraft pitch, order 4',
      'A free state-space controller on a standard plant.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'aircraft-observer',
      'Aircraft pitch with an observer',
      'The same problem with an observer-based controller.',
      TIME_AND_FREQUENCY,
    ),
    example(
      'mixed-sensitivity-3x3',
      'Mixed sensitivity, 3×3',
      'Order 4 comes close to the full-order optimum.',
      INFINITE,
    ),
    example(
      'launcher',
      'Launcher attitude',
      'Eigenstructure assignment with poles that move inside boxes.',
      CLUSTERING,
    ),
    example(
      'rcam',
      'Airliner autopilot (RCAM)',
      'Shaped eigenvectors keep altitude and speed apart.',
      CLUSTERING,
    ),
  ],
};
