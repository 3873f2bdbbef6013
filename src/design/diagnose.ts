import { NumericalError } from '../linalg/errors';
import { InputError, type Cure, type Place } from '../lti/inputError';
import type { Block } from '../loop/blockType';
import { signalName } from '../loop/signals';
import type { Design } from './design';
import { Family } from './family';
import { closedLoops } from './report';
import { Specification } from './specification';
import { wiringErrors } from './wiring';
import { danglingErrors } from './wiringEdits/ports';

/** A mistake in a design, as plain data that can cross between threads. */
export interface Problem {
  readonly message: string;
  readonly place: Place;
  readonly cure?: Cure;
}

/** The problem that an error describes. Errors that no input should cause are thrown on. */
export function problemOf(error: unknown): Problem {
  if (error instanceof InputError)
    return { message: error.message, place: error.place, cure: error.cure };
  if (!(error instanceof NumericalError)) throw error;
  const message = `The loop's numbers are too extreme to compute with (${error.message}) Check the gains and the units.`;
  return { message, place: {} };
}

const isStub = ({ type, k, tune, mask, bounds }: Block) =>
  type === 'gain' && k === 0 && !(tune || mask || bounds);

function attempt(action: () => unknown): Problem[] {
  try {
    action();
    return [];
  } catch (error) {
    return [problemOf(error)];
  }
}

/**
 * Everything that keeps a well-formed design from being tuned, with one problem for each block or
 * goal at fault. It realises and wires the blocks, but evaluates no goal.
 */
export const diagnose = (design: Design): Problem[] => [
  ...danglingErrors(design.blocks).map(problemOf),
  ...compilerProblems(design),
];

function compilerProblems(design: Design): Problem[] {
  const miswired = wiringErrors(design.blocks).map(problemOf);
  if (miswired.length > 0) return miswired;
  let goalProblems: Problem[] = [];
  const problems = attempt(() => {
    const family = new Family(design, 'tuned');
    const active = design.goals.filter(({ off }) => !off);
    goalProblems = active.flatMap((goal) => attempt(() => new Specification(family, goal)));
    closedLoops(family);
  });
  // The compiler stops at the first faulty block. The others are tried with it replaced by zero.
  const [faulty, ...more] = problems[0]?.place.blocks ?? [];
  const block = design.blocks.find(({ name }) => name === faulty);
  if (!block || more.length > 0 || isStub(block)) {
    return [...problems, ...goalProblems];
  }
  const stub = {
    name: block.name,
    type: 'gain',
    in: block.in.map(signalName),
    out: block.out,
    k: 0,
  };
  const blocks = design.blocks.map((other) => (other === block ? stub : other));
  return [...problems, ...compilerProblems({ ...design, blocks, models: undefined, goals: [] })];
}
