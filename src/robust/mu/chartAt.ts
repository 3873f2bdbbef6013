import { complex } from '../../linalg/complex';
import type { Cell } from './cell';
import { ChartBuilder, type Chart } from './chart';
import { delayed, templated } from './enclosures';
import { amplified, type Signal } from './network';
import { layoutOf } from './plant';

/** Closes the goal's ports w → z with the block whose μ test bounds the gain. */
function closePorts(
  net: ChartBuilder,
  w: Signal[],
  z: Signal[],
  { claim }: Cell,
  frequency: number,
) {
  const { gain = 1, template, measure } = claim;
  const mixed = (sign: number) => w.map((signal, k) => [...signal, ...amplified(sign, z[k])]);
  const [cause, effect] =
    measure === 'inverse' ? [z, w] : measure === 'scattering' ? [mixed(1), mixed(-1)] : [w, z];
  const p = cause.map((signal) => {
    const input = net.input();
    net.balance(amplified(-1, input), signal);
    return input;
  });
  const sign = measure === 'inverse' ? 1 : -1;
  const q = (template ? templated(net, effect, template, sign, frequency) : effect).map((signal) =>
    amplified(1 / gain, signal),
  );
  if (measure === 'scaled') p.forEach((input, k) => net.link({}, false, [input], [q[k]]));
  else net.link({}, false, p, q);
}

/**
 * The chart at a frequency from 0 to ∞. If `coarse`, dead times may have any phase. Throws if the
 * centre has a pole there.
 */
export function chartAt(cell: Cell, frequency: number, coarse = frequency === Infinity): Chart {
  const { matrix, states, deadTimes, claim } = cell;
  const { placed, inputs, outputs } = layoutOf(cell);
  const net = new ChartBuilder();
  const isGiven = (j: number) => j >= states + deadTimes.length && !inputs.includes(j);
  const columns = Array.from({ length: matrix.cols }, (_, j) =>
    isGiven(j) ? net.input() : net.unknown(),
  );
  const row = (i: number): Signal => {
    const terms: Signal[number][] = [];
    columns.forEach(([{ node }], j) => {
      const gain = matrix.data[i * matrix.cols + j] - (i === j && i < states ? claim.line : 0);
      if (gain !== 0) terms.push({ node, gain: complex(gain) });
    });
    return terms;
  };
  placed.forEach(({ link, inputs: written, outputs: read }, k) => {
    const [p, q] = [written.map((j) => columns[j]), read.map(row)];
    if (link.kind === 'real') net.link(link.quantity.atom, true, p, q, link.quantity);
    else if (link.kind === 'complex') net.link({}, false, p, q);
    else if (link.kind === 'delay')
      net.balance(
        amplified(-1, p[0]),
        delayed(net, q[0], deadTimes[k - states], claim.line, frequency, coarse),
      );
    else if (frequency === Infinity) net.balance(p[0], amplified(complex(0, 1), net.nu(q[0])));
    else
      net.balance(
        q[0],
        amplified(complex(0, -frequency), p[0]),
        amplified(complex(0, -1), net.nu(p[0])),
      );
  });
  if (inputs.length > 0)
    closePorts(
      net,
      inputs.map((j) => columns[j]),
      outputs.map(row),
      cell,
      frequency,
    );
  return net.finish();
}
