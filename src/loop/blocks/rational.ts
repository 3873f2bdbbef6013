import { constant, ONE } from '../../lti/dual';
import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { expand } from '../../lti/realisation/polynomial';
import { polynomialTerm, product, reciprocal } from '../../lti/realisation/terms';
import { realiseTransferMatrix } from '../../lti/realisation/transferMatrix';
import { defineBlock, type Block } from '../blockType';
import { optional } from '../fields';

const fields = {
  num: optional('vector', 'Numerator', { help: 'Coefficients, highest power first.' }),
  den: optional('vector', 'Denominator', {
    help: 'Coefficients, highest power first. The first is never tuned.',
  }),
  poles: optional('count', 'Poles', { help: 'Used only while the block has no coefficients.' }),
  zeros: optional('count', 'Zeros', { help: 'Used only while the block has no coefficients.' }),
};

function degrees({ num, den, poles, zeros }: Block<typeof fields>) {
  const below = den ? den.length - 1 : poles;
  if (below === undefined) {
    throw new InputError('"den" is missing. Give "num" and "den", or "poles" and "tune": true.', {
      field: 'den',
    });
  }
  const above = num ? num.length - 1 : (zeros ?? below);
  if (above > below || below > LIMITS.degree) {
    throw new InputError(
      `the numerator has degree ${above} and the denominator ${below}. The denominator's must be at least as high, and at most ${LIMITS.degree}.`,
      { field: 'den' },
    );
  }
  return { above, below };
}

export const rational = defineBlock({
  type: 'rational',
  label: 'Fixed-order transfer function',
  summary: 'A ratio of polynomials whose coefficients are tuned.',
  fields,
  create: () => ({ num: [1, 1], den: [1, 2, 1], tune: true }),
  numbers(block, { inputs, outputs }) {
    if (inputs * outputs > 1) {
      throw new InputError('it takes one scalar signal in and out. Use a state-space block.');
    }
    const { above, below } = degrees(block);
    const [leading, ...den] = block.den ?? [1, ...Array<number>(below).fill(NaN)];
    if (leading === 0) {
      throw new InputError('"den" starts with 0. Remove that coefficient.', { field: 'den' });
    }
    return {
      num: { entries: [block.num ?? Array<number>(above + 1).fill(NaN)] },
      den: { entries: [den] },
      leading: { entries: [[leading]], fixed: true },
    };
  },
  realise({ num: [num], den: [den], leading: [leading] }, { warn }) {
    const below = reciprocal(polynomialTerm([...leading, ...den].reverse()));
    return realiseTransferMatrix([[product(polynomialTerm(num.toReversed()), below)]], warn);
  },
  store: (block, { num, den }) => ({
    ...(num && { num: num[0] }),
    ...(den && { den: [block.den?.[0] ?? 1, ...den[0]] }),
  }),
  start(block, { gain, frequency, random }) {
    const { above, below } = degrees(block);
    const draw = (degree: number) => {
      const roots = Array.from(
        { length: degree },
        () => frequency * Math.exp(1.5 * random.normal()),
      );
      const coefficients = expand(roots.map((root) => [constant(root), ONE])).map((a) => a.value);
      const size = roots.reduce((all, root) => all * Math.hypot(root, frequency), 1);
      return { coefficients: coefficients.reverse(), size };
    };
    const [top, bottom] = [draw(above), draw(below)];
    const leading = Number(block.den?.[0] ?? 1) || 1;
    const factor = (leading * gain[0][0] * bottom.size) / top.size;
    return {
      num: [top.coefficients.map((a) => a * factor)],
      den: [bottom.coefficients.slice(1).map((a) => a * leading)],
    };
  },
});
