import { range, select } from '../../linalg/matrix';
import type { Dual } from '../../lti/dual';
import type { Entry } from '../../lti/realisation/circuit';
import { blockType } from '../../loop/blocks';
import type { Block } from '../../loop/blockType';
import { diagonal } from '../../loop/shapes';
import { signalName } from '../../loop/signals';
import type { Diagram } from './diagram';
import { atomsOf, formulaText, sum } from './formula';
import type { Algebra, Atom, Formula } from './formula';
import { atomRange, middle, radius, type Box } from './interval';
import { realiseFormulas, type FormulaEntry } from './realise';
import type { Quantity, UncertainBlock } from './structure';
import { NoLft, type Trace } from './trace';
import { requireDefined } from './wellPosed';

/** A block's realisation in recorded numbers, with rows and columns counted within the block. */
export interface Recorded {
  readonly states: number;
  readonly delays: readonly Dual[];
  readonly entries: readonly Entry[];
}

export interface Context {
  readonly diagram: Diagram;
  readonly algebra: Algebra;
  readonly trace: Trace;
  readonly names: readonly string[];
  readonly box: Box;
  readonly coverDeadTimes: boolean;
}

/** |h·s/(h·s/3.465 + 1)| ≥ |exp(−s·t) − 1| on the axis for |t| ≤ h (Wang, Lundström and Skogestad, 1994). */
const DEAD_TIME_COVER = 3.465;

/** The states of a block that is given by its matrices are the user's, and keep their scale. */
export const hasGivenStates = (block: Block): boolean => 'A' in blockType(block).fields;

function quantityOf(atom: Atom, box: Box): Quantity {
  const ends = atomRange(atom, box);
  if (ends.every(Number.isFinite))
    return { atom, centre: middle(ends), radius: radius(ends) || Math.abs(ends[0]) || 1 };
  throw new NoLft(`no finite interval was found that holds ${atom.text}. Narrow the ranges.`);
}

/** A dead time as offset + slope · atom. One that is not affine in one atom becomes an atom itself. */
function affineForm(time: Formula, algebra: Algebra) {
  const varying = time.filter(({ factors }) => factors.length > 0);
  const [{ coefficient, factors }] = varying;
  const [{ atom, power }] = factors;
  if (varying.length === 1 && factors.length === 1 && power === 1 && atom.kind !== 'sum') {
    const offset = time.find((term) => term.factors.length === 0)?.coefficient ?? 0;
    return { atom, offset, slope: coefficient };
  }
  return {
    atom: algebra.curve({ at: (x) => x }, time, (text) => `(${text})`),
    offset: 0,
    slope: 1,
  };
}

/** Wires a dead time from the signal `to` to the signal `from`, and returns what is left open of it. */
function wireDeadTime(time: Dual, from: string, to: string, context: Context): UncertainBlock[] {
  const { diagram, trace, algebra, box } = context;
  const formula = trace.formula(time);
  const kinds = atomsOf([formula]).map(({ kind }) => kind);
  if (!kinds.includes('parameter')) {
    diagram.add('delay', [to], [from], {
      time: trace.isUncertain(time) ? time.value : trace.expression(time),
    });
    return [];
  }
  if (kinds.includes('tuned'))
    throw new NoLft('a dead time is both tuned and uncertain. Split it into two delay blocks.');
  const { atom, offset, slope } = affineForm(formula, algebra);
  const quantity = quantityOf(atom, box);
  const block = { name: `dead time ${formulaText(formula)}`, rows: 1, cols: 1 };
  if (!context.coverDeadTimes)
    return [{ ...block, kind: 'delay', from: [from], to: [to], quantity, offset, slope }];
  const h = Math.abs(slope) * quantity.radius;
  const delayed = diagram.add('delay', [to], 1, { time: offset + slope * quantity.centre });
  const weight = `${h}*s/(${h / DEAD_TIME_COVER}*s+1)`;
  return [
    {
      ...block,
      kind: 'complex',
      ...diagram.addUnknown({ in: delayed, out: [from] }, weight, true),
    },
  ];
}

function formulaEntries(entries: readonly Entry[], trace: Trace): FormulaEntry[] {
  const places = new Map<string, FormulaEntry>();
  for (const { row, col, gain } of entries) {
    const formula = sum(places.get(`${row} ${col}`)?.formula ?? [], trace.formula(gain));
    places.set(`${row} ${col}`, { row, col, formula });
  }
  return [...places.values()];
}

/**
 * Adds to the diagram a system of plain numbers that stands for an uncertain block, with ports for
 * its uncertain numbers, which it returns. Tuned numbers in it become gains around that system.
 */
export function pullOut(block: Block, recorded: Recorded, context: Context): UncertainBlock[] {
  const { diagram, trace, names, box } = context;
  const { states, delays } = recorded;
  const entries = formulaEntries(recorded.entries, trace);
  const formulas = entries.map(({ formula }) => formula);
  requireDefined(
    formulas,
    delays.filter((time) => trace.isUncertain(time)).map((time) => trace.formula(time)),
    names,
    box,
  );
  const inputs = block.in.map(signalName);
  const [rows, cols] = [block.out, inputs].map(
    (list) => states + delays.length + diagram.width(list),
  );
  const free = hasGivenStates(block) ? 0 : states;
  const { owners, matrix } = realiseFormulas({ rows, cols, states: free, entries }, (atom) =>
    quantityOf(atom, box),
  );

  const ports = { in: [] as string[], out: [] as string[] };
  const open = (width: number) => {
    const [from, to] = [diagram.signal(width), diagram.signal(width)];
    ports.in.push(from);
    ports.out.push(to);
    return [from, to] as const;
  };
  const atoms = atomsOf(formulas);
  const numbers = [...new Set(owners)].flatMap((owner): UncertainBlock[] => {
    const size = owners.filter((other) => other === owner).length;
    const [[from, to], [atom]] = [open(size), atoms.filter(({ id }) => id === owner)];
    const quantity = quantityOf(atom, box);
    if (atom.kind !== 'tuned')
      return [
        { kind: 'real', name: atom.text, rows: size, cols: size, from: [from], to: [to], quantity },
      ];
    const delta = `(${atom.text}-(${quantity.centre}))/${quantity.radius}`;
    diagram.add('gain', [to], [from], { k: diagonal({ inputs: size, outputs: size }, delta) });
    return [];
  });
  const deadTimes = delays.flatMap((time) => wireDeadTime(time, ...open(1), context));
  const r = owners.length;
  const statesFirst = (size: number) => [
    ...range(states, r),
    ...range(r),
    ...range(size - states, r + states),
  ];
  diagram.addSystem(
    { name: block.name, in: [...ports.in, ...inputs], out: [...ports.out, ...block.out] },
    states,
    select(matrix, statesFirst(rows), statesFirst(cols)),
  );
  return [...numbers, ...deadTimes];
}
