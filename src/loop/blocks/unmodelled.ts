import * as dual from '../../lti/dual';
import { MINUS_ONE, ONE, type Dual } from '../../lti/dual';
import type { Scope } from '../../lti/expression/evaluate';
import { InputError, within } from '../../lti/inputError';
import { section } from '../../lti/realisation/cascade';
import { amplify, Circuit, sum, sumEach } from '../../lti/realisation/circuit';
import type { Realisation, Signal } from '../../lti/realisation/circuit';
import { upperRoots } from '../../lti/realisation/polynomial';
import { toTerms } from '../../lti/realisation/terms';
import { realiseTransferMatrix } from '../../lti/realisation/transferMatrix';
import { defineBlock, type Size } from '../blockType';
import { choice, optional, required, type Scalar } from '../fields';
import { matrixOf, requirePositive, requireSquare } from '../shapes';

/** How many all-pass sections a sample has: one for each input, if there are several, and each output. */
export const sectionsOf = ({ inputs, outputs }: Size): number =>
  (inputs > 1 ? inputs : 0) + outputs;

export const realiseWeight = (source: Scalar, scope: Scope): Realisation =>
  within('field "weight"', { field: 'weight' }, () => {
    const terms = toTerms(scope.parse(source), scope);
    const poles = terms.flatMap(({ denominator }) => denominator.flatMap(upperRoots));
    const part = realiseTransferMatrix([[terms]], () => {});
    if (part.delays.length === 0 && poles.every(({ re }) => re < 0)) return part;
    throw new InputError('it must be stable and rational, such as (s+0.2)/(0.5*s+5).');
  });

function unitVector(entries: readonly Dual[]): Dual[] {
  const squares = entries.reduce((all, a) => dual.add(all, dual.multiply(a, a)), dual.ZERO);
  const length = dual.power(squares, dual.constant(0.5));
  return entries.map((entry) => dual.divide(entry, length));
}

/**
 * W(s)·Δ(s), or I + W(s)·Δ(s), for any stable Δ with ‖Δ‖∞ ≤ 1. The block itself holds one sample,
 * Δ = gain · u(s)·v(s)ᵀ, where the unit vectors u and v have the entries
 * share · (corner − s)/(corner + s). At any one frequency this reaches every complex matrix of rank
 * one, which is all that a worst case needs.
 */
export const unmodelled = defineBlock({
  type: 'unmodelled',
  label: 'Unmodelled dynamics',
  summary: 'An unknown stable system whose gain stays under a weight. Nominally it is zero.',
  fields: {
    weight: required('transfer', 'Weight W', { help: 'The largest error at each frequency.' }),
    form: choice(['relative', 'additive'], 'Form', { help: 'Relative: 1 + WΔ. Additive: WΔ.' }),
    gain: optional('number', 'Gain of a sample', { advanced: true }),
    corners: optional('vector', 'Corners of a sample', { advanced: true }),
    shares: optional('vector', 'Shares of a sample', { advanced: true }),
  },
  create: ({ inputs, outputs }) => ({
    weight: '(s+0.2)/(0.5*s+5)',
    ...(inputs !== outputs && { form: 'additive' as const }),
  }),
  numbers({ form, gain = 0, corners, shares }, size) {
    if (form !== 'additive') requireSquare(size);
    const count = sectionsOf(size);
    const row = (field: string, given: Scalar[] = Array<number>(count).fill(1)) => ({
      entries: matrixOf(field, [given], 1, count, 'one for each section'),
      fixed: true,
    });
    return {
      gain: { entries: [[gain]], fixed: true },
      corners: row('corners', corners),
      shares: row('shares', shares),
    };
  },
  realise({ gain: [[gain]], corners: [corners], shares: [shares] }, context) {
    const { block, inputs, outputs, scope } = context;
    const weight = realiseWeight(block.weight, scope);
    const circuit = new Circuit(inputs);
    const passed = circuit.inputs.filter(() => block.form !== 'additive');
    const finish = (errors: Signal[]) =>
      circuit.finish(passed.length > 0 ? sumEach(passed, errors) : errors);
    if (dual.isZero(gain)) return finish(Array<Signal>(outputs).fill([]));

    const first = corners.length - outputs;
    const directions = [shares.slice(0, first), shares.slice(first)].flatMap(unitVector);
    const turn = (signal: Signal, k: number) => {
      requirePositive('corners', corners[k]);
      const [turned] = section(circuit, signal, [[corners[k], MINUS_ONE]], [corners[k], ONE]);
      return amplify(directions[k], turned);
    };
    const gathered = first > 0 ? sum(...circuit.inputs.map(turn)) : circuit.inputs[0];
    const [error] = circuit.embed(weight, [amplify(gain, gathered)]);
    return finish(corners.slice(first).map((_, k) => turn(error, first + k)));
  },
});
