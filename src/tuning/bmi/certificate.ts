// Lyapunov matrices that prove what a design achieves. They are computed from the controller alone, whoever
// tuned it, and then put back into their inequalities.
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { goalType } from '../../goals';
import { passesImpulses } from '../../goals/h2';
import { symmetricEigen } from '../../linalg/hermitian';
import { normFrobenius, tabulate, toRows, type Matrix } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import { fromStateSpace, type StateSpace } from '../../lti/system';
import { valueAt } from '../../optim/sdp/expression';
import { unlessDegenerate } from '../trial';
import { goalDemands, levelAt, stabilityDemands, type Demand, type Kind } from './demands';
import { diagonalOf, gram } from './lyapunov';
import { excessEnergy, PROPERTIES } from './properties';

type Proven = Exclude<Kind, 'sum'>;

export interface Proof {
  /** Without one it proves stability. */
  readonly goal?: string;
  /** If the design lists models. */
  readonly model?: string;
  readonly kind: Proven;
  readonly claim: string;
  /** γ, α, ζ or ρ in `inequality`. */
  readonly level: number;
  readonly inequality: string;
  /** The closed loop with the goal's weights, and its Lyapunov matrix. */
  readonly matrices: Readonly<Partial<Record<keyof StateSpace | 'X', number[][]>>>;
  /** The largest eigenvalue of the inequality and of −X, each scaled to a diagonal of −1. It must be negative. */
  readonly residual: number;
  /** An estimate, from above, of what rounding can add to the residual. */
  readonly rounding: number;
  /** Whether residual + rounding < 0. */
  readonly verified: boolean;
  /** Whether it is verified at a level that meets the goal's limit; null without a limit. */
  readonly provesLimit: boolean | null;
}

/** Plain data. */
export interface Certificate {
  /** Whether there are proofs, and each passed its check. */
  readonly verified: boolean;
  readonly proofs: readonly Proof[];
  /** What it does not cover, and why. */
  readonly notes: readonly string[];
}

/** Beyond this many states a certificate takes more than some seconds. */
const MAX_STATES = 120;
/** How far above the true figure a level is tried, tightest first, as shares of its size. */
const SLACKS = [1e-4, 1e-3, 1e-2, 0.1, 0.5];

export function certificateOf(design: Design): Certificate {
  const notes: string[] = [];
  const orNote = <T>(action: () => T[]): T[] => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(error.message);
      return [];
    }
  };
  const family = new Family(design, 'fixed');
  const prove = (demand: Demand) => orNote(() => proofsOf(family, demand));
  const stability = orNote(() =>
    stabilityDemands(family).flatMap((each) => proofsOf(family, each)),
  );
  const goals = stability.length > 0 ? design.goals.filter(({ off }) => !off) : [];
  const demands = goals.flatMap((goal) => orNote(() => goalDemands(family, goal)));
  const proofs = [...stability, ...demands.filter(({ goal }) => goal).flatMap(prove)];
  if (Object.values(design.parameters ?? {}).some(({ uncertain }) => uncertain))
    notes.push('It speaks of the nominal loop only: uncertain parameters are at their values.');
  return { verified: proofs.length > 0 && proofs.every(({ verified }) => verified), proofs, notes };
}

function proofsOf(family: Family, demand: Demand): Proof[] {
  const { kind, goal, model } = demand;
  if (kind === 'sum') return [];
  const system = demand.system(family.loop(model));
  const name = family.design.models?.length ? family.members[model].name : undefined;
  const refusal = (why: string) =>
    new InputError(
      `${goal ? `Goal ${goal.name}: the` : 'The'} loop${name ? ` in ${name}` : ''} ${why}.`,
    );
  const n = system.A.rows;
  if (n === 0 || n > MAX_STATES)
    throw refusal(`has ${n} states. A certificate is made for 1 to ${MAX_STATES}`);
  if (!(PROPERTIES.abscissa.measure(system).value < 0))
    throw refusal('is not stable, so it has no Lyapunov matrix');
  if (kind === 'h2' && passesImpulses(fromStateSpace(system)))
    throw refusal('has an infinite H2 norm');

  const { value, size } = PROPERTIES[kind].measure(system);
  const limited = !goal || goalType(goal).reading(goal).limit !== undefined;
  const limit = goal ? levelAt(demand, 1) : 0;
  const levels = SLACKS.map((slack) => value + slack * size).filter((level) => goal || level < 0);
  // Stability is proven with room to spare, and a limit that is only just met by a level between the two.
  if (!goal) levels.unshift(value / 2);
  else if (limited && value < limit && limit < levels[0]) levels.unshift((value + 3 * limit) / 4);
  let found: ReturnType<typeof checkAt> | undefined;
  for (const level of levels) {
    found = unlessDegenerate(() => checkAt(kind, system, level)) ?? found;
    if (found?.verified) break;
  }
  if (!found) throw refusal('is too ill-conditioned for its Lyapunov matrix to be computed');
  const { X, level, ...check } = found;
  const bound = kind === 'damping' ? Math.max(0, -level) : level;
  const shown = kind === 'hInfinity' || kind === 'h2' ? { ...system, X } : { A: system.A, X };
  return [
    {
      ...{ goal: goal?.name, model: name, kind },
      claim: claimOf(kind, bound),
      level: bound,
      inequality: `X ≻ 0, ${PROPERTIES[kind].formula}`,
      ...check,
      provesLimit: limited ? check.verified && level <= limit : null,
      matrices: Object.fromEntries(Object.entries(shown).map(([key, M]) => [key, toRows(M)])),
    },
  ];
}

const absolute = (M: Matrix): Matrix => ({ ...M, data: M.data.map(Math.abs) });

function checkAt(kind: Proven, system: StateSpace, level: number) {
  const X = gram(PROPERTIES[kind].basis(system, level).to);
  return { X, level, ...checkProof(kind, system, X, level) };
}

/** Puts X into its inequalities, in the system's own states. */
export function checkProof(
  kind: Proven,
  system: StateSpace,
  X: Matrix,
  level: number,
): Pick<Proof, 'residual' | 'rounding' | 'verified'> {
  const sides = ({ A, B, C, D }: StateSpace, P: Matrix, at: number) =>
    [
      PROPERTIES[kind].inequality({ A, B, C, D }, P, { level: at, near: level }),
      ...(kind === 'h2' ? [excessEnergy(B, P, at)] : []),
    ].map((side) => valueAt(side, []));
  const { A, B, C, D } = system;
  const sizes = { A: absolute(A), B: absolute(B), C: absolute(C), D: absolute(D) };
  // With these signs no terms cancel, so each entry is the sum of the sizes of its terms.
  const magnitudes = [...sides(sizes, absolute(X), -Math.abs(level)), X];
  const negated = { ...X, data: X.data.map((entry) => -entry) };
  const checks = [...sides(system, X, level), negated].map((F, k) => {
    // A congruence keeps the signs of the eigenvalues, and frees them of units.
    const units = F.rows === 1 && kind === 'h2' && k === 1 ? [level] : diagonalOf(F);
    const scaled = ({ rows, data }: Matrix) =>
      tabulate(
        rows,
        rows,
        (i, j) => data[i * rows + j] / (Math.sqrt(Math.abs(units[i] * units[j])) || 1),
      );
    return {
      residual: symmetricEigen(scaled(F)).values[0],
      rounding: 2 * (A.rows + F.rows) * Number.EPSILON * normFrobenius(scaled(magnitudes[k])),
    };
  });
  const residual = Math.max(...checks.map((check) => check.residual));
  const { rounding } = checks.reduce((a, b) =>
    b.residual + b.rounding > a.residual + a.rounding ? b : a,
  );
  return { residual, rounding, verified: residual + rounding < 0 };
}

const CLAIMS: Record<Proven, (level: string) => string> = {
  hInfinity: (level) => `peak gain below γ = ${level}`,
  h2: (level) => `H2 norm below γ = ${level}`,
  abscissa: (level) => `poles left of α = ${level}`,
  damping: (level) => `damping above ζ = ${level}`,
  speed: (level) => `poles within ρ = ${level}`,
};

/** What a proof shows, with its level rounded to the safe side. */
function claimOf(kind: Proven, level: number): string {
  const digit = 10 ** (Math.floor(Math.log10(Math.abs(level) || 1)) - 5);
  const rounded = (kind === 'damping' ? Math.floor : Math.ceil)(level / digit) * digit;
  return CLAIMS[kind](String(Number(rounded.toPrecision(6))));
}
