import { complex, times, type Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { complexSvd } from '../../linalg/svd';
import { FrequencyResponse } from '../../lti/frequency/response';
import { toSystem } from '../../lti/realisation/circuit';
import { realiseWeight, unmodelled } from '../../loop/blocks/unmodelled';
import { hasType, type Block } from '../../loop/blockType';
import type { Loop } from '../../loop/loop';
import type { Landscape } from './landscape';
import type { Region } from './region';

/** The signed size and the corner of size·(corner − s)/(corner + s), if it is `value` at s = jω. */
function allPass({ re, im }: Complex, frequency: number): { size: number; corner: number } {
  const sign = im > 0 ? -1 : 1;
  const lag = Math.atan2(Math.abs(im), sign * re);
  return { size: sign * Math.hypot(re, im), corner: frequency / Math.tan(lag / 2) };
}

/** The sections of Δ = v₁·u₁ᴴ, where W·M = U·Σ·Vᴴ is the loop around the block at this frequency. */
function sections(
  { nominal }: Landscape,
  loop: Loop,
  block: Block<typeof unmodelled.fields>,
  frequency: number,
) {
  const weight = toSystem(realiseWeight(block.weight, nominal.members[0].scope));
  const [W, M] = [weight, loop.channel(block.out, block.in).system].map((system) =>
    new FrequencyResponse(system).evaluate(complex(0, frequency)),
  );
  const { U, V } = complexSvd(M);
  const inputs = range(U.rows).map((i) => complex(U.re[i * U.cols], -U.im[i * U.cols]));
  const size = Math.hypot(W.re[0], W.im[0]) || 1;
  const back = complex(W.re[0] / size, -W.im[0] / size);
  const turn = inputs.length > 1 ? back : times(back, inputs[0]);
  const outputs = range(V.rows).map((i) =>
    times(turn, complex(V.re[i * V.cols], V.im[i * V.cols])),
  );
  return [...(inputs.length > 1 ? inputs : []), ...outputs].map((z) => allPass(z, frequency));
}

/**
 * Starts for the unmodelled blocks, at the parameters of `values`: the samples that bring the loop
 * nearest to instability at this frequency, and their opposites.
 */
export function worstSamples(
  landscape: Landscape,
  { variables }: Region,
  values: Float64Array,
  frequency: number,
): Float64Array[] {
  const corner = variables.find(({ positive }) => positive);
  const isGain = (k: number) => variables[k].block !== undefined && variables[k].name === 'gain';
  const site = corner && landscape.at(values.map((value, k) => (isGain(k) ? 0 : value)));
  if (!corner || !site) return [];
  const at = Math.min(Math.max(frequency, corner.min), corner.max);
  const fitted = new Map(
    landscape.nominal.blocks
      .filter((block) => hasType(block, unmodelled))
      .map((block) => [block.name, sections(landscape, site.loop, block, at)]),
  );
  const worst = values.map((value, k) => {
    const { block = '', name, col, min, max } = variables[k];
    const own = fitted.get(block);
    if (!own) return value;
    if (name === 'gain') return own.length > 1 || own[0].size > 0 ? max : min;
    return name === 'shares' ? own[col].size : Math.min(Math.max(own[col].corner, min), max);
  });
  return [worst, worst.map((value, k) => (isGain(k) ? -value : value))];
}
