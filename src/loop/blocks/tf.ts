import { within } from '../../lti/inputError';
import { toTerms } from '../../lti/realisation/terms';
import { realiseTransferMatrix } from '../../lti/realisation/transferMatrix';
import { defineBlock } from '../blockType';
import { required } from '../fields';
import { diagonal, matrixOf } from '../shapes';

export const tf = defineBlock({
  type: 'tf',
  label: 'Transfer function',
  summary: 'Any expression in s and the parameters, with exact dead time, or a matrix of them.',
  fields: { tf: required('transferMatrix', 'Transfer function') },
  create: (size) => ({ tf: diagonal(size, '1/(s+1)') }),
  numbers: () => ({}),
  realise(_, { block, inputs, outputs, scope, warn }) {
    const entries = matrixOf('tf', block.tf, outputs, inputs);
    return within('field "tf"', { field: 'tf' }, () => {
      const terms = entries.map((row, i) =>
        row.map((entry, j) => {
          const read = () => toTerms(scope.parse(entry), scope);
          return inputs * outputs > 1 ? within(`entry (${i + 1}, ${j + 1})`, {}, read) : read();
        }),
      );
      return realiseTransferMatrix(terms, warn);
    });
  },
});
