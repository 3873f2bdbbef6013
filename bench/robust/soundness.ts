// Random uncertain loops, and the checks that a certificate of one must pass.
import type { Design } from '../../src/design/design';
import { Family } from '../../src/design/family';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { range } from '../../src/linalg/matrix';
import { createRandom, type Random } from '../../src/linalg/random';
import type { Bounds, Certificate } from '../../src/robust/bounds/certificate';
import { Prover } from '../../src/robust/bounds/prover';
import { scaledBox } from '../../src/robust/lft/scaledBox';
import { boxOf, designAt, unmodelledBlocks, type Point } from '../../src/robust/search/box';
import { FURTHEST } from '../../src/robust/search/distance';
import { unlessDegenerate } from '../../src/tuning/trial';

const PLANTS = [
  'a/((b*s+1)*(s+c))',
  'a/(s^2+b*s+c)',
  'a*c^2/((s+1)*(s^2+0.6*b*c*s+c^2))',
  '(a-0.2*s)/((s+b)*(s+a*c))',
  '1/(s+(a-b)^2+0.5)/(s+c)',
  'sqrt(a)/(s+exp(-b))/(0.2*c*s+1)',
  'a*exp(-0.3*s)/(b*s+c)',
  'a*exp(-0.4*c*s)/(b*s+1)',
  'exp(-0.3*a*b*s)/((a*s+1)*(0.1*s+c))',
];

const GOALS = [
  { type: 'gain', from: ['r'], to: ['e'] },
  { type: 'gain', from: ['r', 'u'], to: ['y', 'u'], band: [0.3, 4] },
  { type: 'gain', from: ['u'], to: ['y'], weight: '1/s' },
  { type: 'gain', from: ['u'], to: ['y'], weight: '(s+a)/b' },
  { type: 'gain', from: ['u'], to: ['y'], open: ['e'], band: [0.1, 10] },
  {
    type: 'sensitivity',
    at: ['y'],
    template: [
      [0.01, 0.05],
      [1, 1.5],
      [10, 2],
    ],
  },
  { type: 'tracking', from: ['r'], to: ['y'], bandwidth: 0.1 },
  { type: 'rejection', at: ['u'], attenuation: 2, band: [0, 0.05] },
  { type: 'margins', at: ['u'], phase: 30 },
  { type: 'loopShape', at: ['u'], crossover: 0.3 },
  { type: 'minLoopGain', at: ['u'], gain: '0.1/s', band: [0, 0.1] },
  { type: 'maxLoopGain', at: ['u'], gain: 0.5, band: [3, null] },
  { type: 'passivity', from: ['r'], to: ['y'], band: [0, 0.3] },
  { type: 'coprime', input: ['u'], output: ['y'], w1: '(s+0.3)/s', w2: 2 },
];

/** A PI loop with three uncertain parameters and one goal. Seeds in a row cover every plant and goal. */
export function randomPiLoop(seed: number): Design {
  const random = createRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const parameters = ['a', 'b', 'c'].map((name) => {
    const value = between(0.6, 1.6);
    return [
      name,
      { value, range: [value * between(0.6, 1), value * between(1, 1.5)], uncertain: true },
    ];
  });
  const goal = GOALS[seed % GOALS.length];
  const error = { name: 'D', type: 'unmodelled', in: ['v'], out: ['y'], weight: '(s+0.3)/(s+6)' };
  const dynamic = seed % 5 === 0;
  return readDesign({
    format: 1,
    parameters: Object.fromEntries(parameters),
    blocks: [
      { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
      {
        name: 'C',
        type: 'pid',
        in: ['e'],
        out: ['u'],
        kp: between(0.1, 1.2),
        ki: between(0.05, 0.4),
      },
      {
        name: 'G',
        type: 'tf',
        in: ['u'],
        out: [dynamic ? 'v' : 'y'],
        tf: PLANTS[seed % PLANTS.length],
      },
      ...(dynamic ? [error] : []),
    ],
    goals: [{ name: 'goal', ...goal }],
  });
}

/** A point of the box stretched by `factor`, often on its faces, with a sample of any unmodelled dynamics. */
function randomPoint(design: Design, random: Random, factor = 1, dynamics = true): Point {
  const share = () => factor * Math.min(Math.max(3 * random.uniform() - 1.5, -1), 1);
  const parameters = boxOf(design).map(({ name, value, min, max }) => {
    const offset = share();
    return [name, value + offset * (offset > 0 ? max - value : value - min)];
  });
  const samples = (dynamics ? unmodelledBlocks(design) : []).flatMap(({ name }) => [
    [`${name}.gain`, share()],
    [`${name}.corners.1`, Math.exp(2 * random.normal())],
  ]);
  return Object.fromEntries([...parameters, ...samples]);
}

const modesAt = (design: Design, point: Point) =>
  new Family(designAt(design, point), 'fixed').loop(0).modes().dynamics;

const goalAt = (design: Design, point: Point) => analyze(designAt(design, point)).goals[0].value;

/** The questions on which a level just below the witness is wrongly proven. */
function falseProofs(design: Design, { abscissa, distance, goals: [goal] }: Certificate): string[] {
  const prover = new Prover();
  prover.open(design);
  const levelOf = ({ lower, upper, attained }: Bounds) =>
    attained === 'lower' ? lower : 1 / upper;
  const levels = [NaN, ...[abscissa, distance, goal].map(levelOf)];
  return prover.outline().questions.flatMap(({ kind, parts }, question) => {
    const target = levels[question] - 1e-4 * Math.abs(levels[question]);
    if (!target || !Number.isFinite(target) || parts.length === 0) return [];
    const box = scaledBox(boxOf(design), kind === 'distance' ? FURTHEST : 1);
    const task = { question, box, target, depth: 0, found: Infinity };
    return parts.every((open, part) => 'pruned' in prover.examine({ ...task, part, open }))
      ? `a false proof of the ${kind}`
      : [];
  });
}

/** What is wrong with the certificate of a design with one model and one goal, by so many samples. */
export function violations(
  design: Design,
  certificate: Certificate,
  random: Random,
  samples: number,
): string[] {
  const {
    abscissa,
    distance,
    goals: [goal],
    robustlyStable,
  } = certificate;
  const sampled = (test: () => boolean | undefined) => range(samples).every(() => test() !== false);
  const checks = {
    'the abscissa is exceeded': sampled(
      () => modesAt(design, randomPoint(design, random, 1, false)).abscissa() <= abscissa.upper,
    ),
    'a nearer loop is unstable':
      distance.lower === 0 ||
      sampled(() =>
        unlessDegenerate(() =>
          modesAt(design, randomPoint(design, random, distance.lower)).stable(),
        ),
      ),
    "the goal's bound is passed":
      !robustlyStable ||
      sampled(() => {
        const value = goalAt(design, randomPoint(design, random));
        return goal.attained === 'lower' ? value <= goal.upper : value >= goal.lower;
      }),
    "the abscissa's witness differs": modesAt(design, abscissa.worst).abscissa() === abscissa.lower,
    "the distance's witness is stable":
      distance.upper === Infinity ||
      !unlessDegenerate(() => modesAt(design, distance.worst).stable()),
    "the goal's witness differs": goalAt(design, goal.worst) === goal[goal.attained],
  };
  return [
    ...Object.entries(checks).flatMap(([fault, passed]) => (passed ? [] : fault)),
    ...falseProofs(design, certificate),
  ];
}
