import type { Scope } from '../../lti/expression/evaluate';
import type { Expression } from '../../lti/expression/syntax';
import { within } from '../../lti/inputError';
import { analyticPart } from '../../lti/irrational/analytic';
import { realisePart } from '../../lti/irrational/part';
import { realiseDelayFeedback } from '../../lti/realisation/delayFeedback';
import { Irrational, toTerms, type Term } from '../../lti/realisation/terms';
import { hidesRemovablePole, realiseTransferMatrix } from '../../lti/realisation/transferMatrix';
import { defineBlock } from '../blockType';
import { optional, required } from '../fields';
import { diagonal, matrixOf } from '../shapes';

/** Applies `read` to each entry, and names the entry in any error. */
const eachEntry = <A, B>(entries: readonly (readonly A[])[], read: (entry: A) => B): B[][] =>
  entries.map((row, i) =>
    row.map((entry, j) =>
      entries.length * row.length > 1
        ? within(`entry (${i + 1}, ${j + 1})`, {}, () => read(entry))
        : read(entry),
    ),
  );

/** Undefined if states and dead times cannot stand for the expression. */
function termsOf(expression: Expression, scope: Scope): Term[] | undefined {
  try {
    const terms = toTerms(expression, scope);
    return hidesRemovablePole(terms) ? undefined : terms;
  } catch (error) {
    if (error instanceof Irrational) return undefined;
    throw error;
  }
}

export const tf = defineBlock({
  type: 'tf',
  label: 'Transfer function',
  summary:
    'Any expression in s and the parameters, with exact dead times, roots and hyperbolic functions, or a matrix of them.',
  fields: {
    tf: required('transferMatrix', 'Transfer function'),
    unstablePoles: optional('count', 'Unstable poles', {
      advanced: true,
      help: 'Needed only for an irrational function whose poles cannot be counted.',
    }),
  },
  create: (size) => ({ tf: diagonal(size, '1/(s+1)') }),
  numbers: () => ({}),
  realise(_, { block, inputs, outputs, scope, warn }) {
    const entries = matrixOf('tf', block.tf, outputs, inputs);
    return within('field "tf"', { field: 'tf' }, () => {
      const expressions = eachEntry(entries, (entry) => scope.parse(entry));
      const terms = eachEntry(expressions, (expression) => termsOf(expression, scope));
      if (terms.every((row): row is Term[][] => !row.includes(undefined)))
        return realiseTransferMatrix(terms, warn);
      // The entries of a matrix could share a mode, which separate loops would count twice.
      return (
        (inputs * outputs === 1 && realiseDelayFeedback(expressions[0][0], scope)) ||
        realisePart(analyticPart(expressions, scope, block.unstablePoles), block.name)
      );
    });
  },
});
