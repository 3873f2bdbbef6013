import { zeros, type Matrix } from '../../linalg/matrix';
import { counted } from '../../lti/inputError';
import { interiorPointObstacle } from '../../optim/sdp/methods';
import { hasAffineConstraints, type Problem, type Scalar } from '../../optim/sdp/problem';
import { readSdpa } from '../sdpa';
import { check, type Checked } from './language/check';
import { compile } from './language/compile';
import { marginOf, worse, type Margin } from './language/margins';
import { parse } from './language/parse';
import { blockAt } from './language/substitution';
import { STRICTNESS, type Sheet } from './sheet';

export interface ConstraintRow extends Margin {
  readonly text: string;
  readonly line?: number;
  /** How many constraints it is the worst of. */
  readonly count: number;
}

/** A point as the user sees it, computed without the solver. */
export interface Examined extends Omit<Checked, 'margins'> {
  readonly rows: readonly ConstraintRow[];
}

export interface Prepared {
  readonly problem: Problem;
  readonly start?: Float64Array;
  /** −1 if the user maximises. */
  readonly sign: number;
  examine(x: Float64Array): Examined;
}

function fromLanguage({ text, options }: Sheet): Prepared {
  const statements = parse(text);
  const { variablesAt, start, ...compiled } = compile(statements, options.strictness ?? STRICTNESS);
  const lines = text.split(/[\n\u2028\u2029]/);
  return {
    ...compiled,
    ...(start.some((value) => value !== 0) && { start }),
    examine(x) {
      const { margins, ...checked } = check(statements, variablesAt(x));
      const source = (line: number) =>
        lines[line - 1]
          .replace(/([%#]|\/\/).*/, '')
          .trim()
          .slice(0, 200);
      return {
        ...checked,
        rows: margins.map((margin) => ({ ...margin, text: source(margin.line) })),
      };
    },
  };
}

const number = (value: number): Matrix => ({ rows: 1, cols: 1, data: Float64Array.of(value) });

function fromSdpa({ text }: Sheet): Prepared {
  const problem = readSdpa(text);
  const { objective, blocks, inequalities = [] } = problem;
  const examine = (x: Float64Array): Examined => {
    const varying = ({ variables, coefficients }: Scalar) =>
      variables.reduce((sum, index, k) => sum + coefficients[k] * x[index], 0);
    const rows = blocks.map((block, k) => ({
      ...marginOf(
        { kind: 'matrix', strict: false },
        blockAt(block, x),
        zeros(block.size, block.size),
      ),
      text: `Matrix block ${k + 1}, of order ${block.size}`,
      count: 1,
    }));
    const scalars = inequalities.map((g) =>
      marginOf({ kind: 'entries', strict: false }, number(varying(g)), number(-g.constant)),
    );
    if (scalars.length > 0)
      rows.push({ ...scalars.reduce(worse), text: 'Diagonal blocks', count: scalars.length });
    const shown = [{ label: 'x', value: { rows: x.length, cols: 1, data: x } }];
    return { objective: varying(objective), rows, shown, plots: [], problems: [] };
  };
  return { problem, sign: 1, examine };
}

/** Throws an `InputError` that names the line of any mistake. */
export const prepare = (sheet: Sheet): Prepared =>
  (sheet.language === 'sdpa' ? fromSdpa : fromLanguage)(sheet);

/** What kind of problem it is, and how large. */
export interface Outline {
  readonly summary: string;
  readonly variables: number;
  readonly largestBlock: number;
  /** Why the interior-point method does not apply. Without one, the problem is known to be convex. */
  readonly obstacle?: string;
}

export function outlineOf(problem: Problem): Outline {
  const { variables, objective, blocks, inequalities = [], equalities = [], cones = [] } = problem;
  const largestBlock = blocks.reduce((most, { size }) => Math.max(most, size), 0);
  const obstacle = interiorPointObstacle(problem);
  const smooth = [objective, ...blocks, ...inequalities, ...equalities].some((part) => part.smooth);
  const kind = !obstacle
    ? 'Convex'
    : smooth
      ? 'Nonlinear'
      : hasAffineConstraints(problem)
        ? 'Nonconvex'
        : 'Bilinear';
  const plural = (count: number, stem: string) => `${count} ${stem}${count === 1 ? 'y' : 'ies'}`;
  const parts = [
    counted(variables, 'unknown'),
    blocks.length > 0 &&
      `${plural(blocks.length, 'matrix inequalit')} of order ${blocks.length > 1 ? 'up to ' : ''}${largestBlock}`,
    inequalities.length > 0 && plural(inequalities.length, 'scalar inequalit'),
    equalities.length > 0 && plural(equalities.length, 'equalit'),
    cones.length > 0 && counted(cones.length, 'cone'),
  ];
  return {
    summary: `${kind}: ${parts.filter(Boolean).join(', ')}.`,
    variables,
    largestBlock,
    obstacle,
  };
}
