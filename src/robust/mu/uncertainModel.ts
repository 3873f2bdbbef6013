import { Family } from '../../design/family';
import { modelsOf } from '../../design/models';
import { modulus } from '../../linalg/complex';
import { identity, join, range, select, transpose, zeros } from '../../linalg/matrix';
import { frequencySpan } from '../../lti/frequency/grid';
import { expressionWeight } from '../../lti/frequency/weight';
import { once } from '../../optim/pieces';
import { Algebra } from '../lft/formula';
import type { Box, Interval } from '../lft/interval';
import { Lft } from '../lft/lft';
import { NoLft } from '../lft/trace';
import { boxOf } from '../search/box';
import { cellOf, spanOf } from './cell';
import type { Norm, WrittenWeight } from './norms';
import { betweenPorts, fedBack, layoutOf, modesOnly, plantOf, tidied, type Plant } from './plant';
import { differentiated, filtered, followedBy, integrated, type Side } from './weights';

/** A plant whose gain between its ports is a norm, and the bands on which that is to be bounded. */
export interface Weighted {
  readonly plant: Plant;
  readonly bands: readonly Interval[];
  /** Where a weight's pole at 0 or ∞ could not be cancelled, the frequencies that are covered. */
  readonly covered?: Interval;
}

/** Such a pole is approached to this factor beyond the loop's frequencies, as in a report. */
const BEYOND = 1e4;
/** An improper weight rolls off this far above its band, which costs it 5·10⁻⁷ for each order. */
const ROLL_OFF = 1e3;

/** One model of a design whose numbers are fixed, as the plants on which claims are proven. */
export class UncertainModel {
  readonly box: Box;
  /** With every mode and no ports. */
  readonly modes: Plant;
  private readonly algebra = new Algebra();
  private readonly lft: Lft;

  constructor(
    private readonly family: Family,
    private readonly model: number,
  ) {
    this.box = boxOf(family.design).map(({ min, max }) => [min, max]);
    this.lft = new Lft(family, model, { exactDeadTimes: true, algebra: this.algebra });
    this.modes = tidied(modesOnly(this.between([], [])));
  }

  get blocks(): Lft['blocks'] {
    return this.lft.blocks;
  }

  /** The least and greatest frequency of the loop in the middle of the box. */
  readonly span = once((): Interval => {
    const cell = cellOf(this.modes, this.box, { line: 0, size: 1 });
    return cell ? spanOf(cell) : frequencySpan([]);
  });

  /** With loops opened, the modes between these signals, which must decay for a goal to have a value. */
  guard(from: readonly string[], to: readonly string[], open: readonly string[]): Plant {
    return tidied(modesOnly(betweenPorts(this.between(from, to, open))));
  }

  weighted(norm: Norm, open: readonly string[] = []): Weighted {
    const plant = this.unweighted(norm, open);
    const { inputs, outputs } = layoutOf(plant);
    const whole: Side[] = [
      { of: 'outputs', ports: range(outputs.length) },
      { of: 'inputs', ports: range(inputs.length) },
    ];
    const each = (of: Side['of'], weights: readonly WrittenWeight[] = []) =>
      weights.map((weight, port) => [weight, [{ of, ports: [port] }]] as const);
    const result = [
      ...(norm.weight
        ? [[norm.weight, whole.sort((a, b) => a.ports.length - b.ports.length)] as const]
        : []),
      ...each('outputs', norm.rows),
      ...each('inputs', norm.cols),
    ].reduce<Weighted>((before, [weight, sides]) => this.weigh(before, weight, sides, norm), {
      plant,
      bands: norm.bands.map(([low, high]) => [low, high ?? Infinity]),
    });
    return { ...result, plant: tidied(betweenPorts(result.plant)) };
  }

  private between(from: readonly string[], to: readonly string[], open: readonly string[] = []) {
    const { lft } = this;
    const { system } = lft
      .loop()
      .opened(open)
      .channel([...lft.from, ...from], [...lft.to, ...to]);
    return plantOf(system, lft.blocks);
  }

  private unweighted({ from, to, of, minus }: Norm, open: readonly string[]): Plant {
    const plant = this.between(from, to, open);
    if (of === 'states') return this.resolvent(plant, open);
    const { inputs, outputs } = layoutOf(plant);
    const { matrix } = plant;
    const [amount, first = 0] = of === 'loop' ? [1] : (minus ?? [0]);
    for (let k = first; k < Math.min(inputs.length, outputs.length); k++)
      matrix.data[outputs[k] * matrix.cols + inputs[k]] -= amount;
    // Taking what returns off the test input again breaks the loop.
    return of === 'loop'
      ? {
          ...plant,
          matrix: fedBack(
            matrix,
            outputs,
            inputs,
            inputs.map(() => -1),
          ),
        }
      : plant;
  }

  private resolvent({ matrix, links }: Plant, open: readonly string[]): Plant {
    const states = open.length === 0 && this.lft.statesOf(this.family.steadyBlocks);
    if (!states)
      throw new NoLft(
        'The states that it measures change with what is uncertain, or loops are opened.',
      );
    const B = select(identity(matrix.rows), range(matrix.rows), states);
    return {
      links,
      matrix: join([
        [matrix, B],
        [transpose(B), zeros(B.cols, B.cols)],
      ]),
    };
  }

  private weigh(
    before: Weighted,
    { source, inverted }: WrittenWeight,
    sides: readonly Side[],
    norm: Norm,
  ): Weighted {
    const {
      poles,
      zeros: roots,
      growth,
    } = expressionWeight(source, this.family.members[this.model].scope, inverted);
    const [slowest, fastest] = frequencySpan([
      ...poles,
      ...roots,
      ...this.span().map((re) => ({ re, im: 0 })),
    ]);
    const corner = Math.sqrt(slowest * fastest);
    const [bottom, top] = [Math.min(...before.bands.flat()), Math.max(...before.bands.flat())];
    let { plant } = before;
    const cancel = (count: number, filter: ReturnType<typeof integrated>) => {
      let done = 0;
      for (let next; done < count && (next = filtered(plant, sides, filter)); done++) plant = next;
      return done;
    };
    const atOrigin = (list: typeof poles) =>
      bottom > 0 ? 0 : list.filter((root) => modulus(root) === 0).length;
    const integrals = cancel(atOrigin(poles), integrated(corner));
    const derivatives = cancel(growth, differentiated(corner));
    const rolls = Math.max(growth - derivatives, 0);
    // An open loop's integrator and a weight's zero would hide a pole at 0 from each other.
    const singular = integrals < atOrigin(poles) || (norm.of === 'loop' && atOrigin(roots) > 0);
    const [low, high] = [
      singular ? Math.min(slowest, top) / BEYOND : bottom,
      rolls > 0 && top === Infinity ? Math.max(fastest, bottom) * BEYOND : top,
    ];
    const makeUp = norm.measure === 'inverse' ? 1 : Math.hypot(1, 1 / ROLL_OFF) ** rolls;
    const rest = `${makeUp}${inverted ? '/' : '*'}(${source})*s^${integrals}/(s+${corner})^${integrals + derivatives}`;
    const weight = this.scalar(rolls > 0 ? `${rest}/(s/${ROLL_OFF * high}+1)^${rolls}` : rest);
    return {
      plant: filtered(plant, sides, followedBy(weight)) ?? plant,
      bands: before.bands.map(([from, to]) => [
        Math.min(Math.max(from, low), to),
        Math.max(Math.min(to, high), from),
      ]),
      covered: low > bottom || high < top ? [low, high] : before.covered,
    };
  }

  /** The plant of an expression in s and the parameters. */
  private scalar(tf: string): Plant {
    const { design } = this.family;
    const { name, parameters } = modelsOf(design)[this.model];
    const blocks = [{ name: 'weight', type: 'tf', in: ['u'], out: ['y'], tf }];
    const family = new Family(
      { ...design, widths: {}, blocks, models: [{ name, parameters }] },
      'fixed',
    );
    const lft = new Lft(family, 0, { exactDeadTimes: true, algebra: this.algebra });
    return plantOf(lft.channel(['u'], ['y']).system, lft.blocks);
  }
}
