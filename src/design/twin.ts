// A design with states in place of its irrational and measured blocks. Load it on demand: the fit is large.
import { complex } from '../linalg/complex';
import { range, toRows } from '../linalg/matrix';
import type { Block } from '../loop/blockType';
import { sizeOf, type FrequencyData } from '../lti/fit/data';
import { fitError, fitRational } from '../lti/fit/rationalFit';
import { mergeNodes } from '../lti/frequency/grid';
import { FrequencyResponse } from '../lti/frequency/response';
import { polesRightOf, type Part } from '../lti/irrational/part';
import { fromStateSpace } from '../lti/system';
import type { Design } from './design';
import { patched } from './edits';
import { Family } from './family';
import { allSignals, claimName } from './wiringEdits/ports';

/** An irrational function is fitted until its gain has fallen by this factor since its first corner. */
const DEPTH = 1e-4;
/** Dead times within a matrix are fitted by poles and zeros, up to this phase in radians. */
const MOST_LAG = 12;

/** A part's samples or, if it is a function, its values over the frequencies that matter. */
export function sampledPart({
  measured,
  corners,
  nodes,
  lag,
  rows,
  cols,
  at,
}: Part): FrequencyData {
  const size = (frequency: number) => sizeOf([at(complex(0, frequency))]);
  const from = corners[0] / 100;
  const to = Math.min(
    30 * corners[corners.length - 1],
    rows * cols > 1 ? MOST_LAG / lag : Infinity,
  );
  const even = range(200).map((k) => from * (to / from) ** (k / 199));
  const all = mergeNodes(even, nodes).filter((frequency) => frequency >= from && frequency <= to);
  const last = all.findLastIndex((frequency) => size(frequency) > DEPTH * size(corners[0]));
  const frequencies = measured ?? all.slice(0, Math.max(last + 1, 20));
  return { frequencies, values: frequencies.map((frequency) => at(complex(0, frequency))) };
}

/** The fit of one block in one model. */
export interface TwinFit {
  readonly block: string;
  readonly order: number;
  /** The root mean square of the relative error. */
  readonly error: number;
  /** The frequencies fitted. */
  readonly range: readonly [number, number];
}

function fitOf(part: Part) {
  const data = sampledPart(part);
  const origin = part.poles.find(({ at }) => at.re === 0 && at.im === 0);
  const { system, delay } = fitRational(data, {
    unstable: polesRightOf(part),
    integrators: Math.floor(origin?.order ?? 0),
    deadTime: true,
  });
  const response = new FrequencyResponse(fromStateSpace(system));
  const fitted = data.frequencies.map((frequency) => {
    const { rows, cols, re, im } = response.at(frequency);
    const [c, s] = [Math.cos(frequency * delay), -Math.sin(frequency * delay)];
    return {
      rows,
      cols,
      re: re.map((x, k) => c * x - s * im[k]),
      im: im.map((y, k) => c * y + s * re[k]),
    };
  });
  const [A, B, C, D] = [system.A, system.B, system.C, system.D].map(toRows);
  const range = [data.frequencies[0], data.frequencies[data.frequencies.length - 1]] as const;
  return {
    fields: { A, B, C, D },
    delay,
    order: A.length,
    error: fitError(data, fitted).rms,
    range,
  };
}

const known = new WeakMap<Part, ReturnType<typeof fitOf>>();

/** The design with each part replaced by a rational fit behind a dead time, and the same tuned numbers. */
export function fittedTwin(design: Design): { twin: Design; fits: TwinFit[] } {
  const family = new Family(design, 'tuned');
  const byModel = family.members.map(({ whole }) =>
    whole.initial.parts.map(({ block, part }) => {
      const fit = known.get(part) ?? fitOf(part);
      known.set(part, fit);
      return { block, ...fit };
    }),
  );
  const taken = new Set([...allSignals(design), ...design.blocks.map(({ name }) => name)]);
  // A block that is rational in some model keeps its place, and so its parts.
  const isReplaced = (name: string) => byModel.every((fits) => fits.some((f) => f.block === name));
  const lags = new Map<string, string>();
  const blocks = design.blocks.flatMap((block): Block[] => {
    const { name, out } = block;
    const fit = isReplaced(name) && byModel[0].find((each) => each.block === name);
    if (!fit) return [block];
    const plain = { name, type: 'ss', in: block.in, out, ...fit.fields };
    if (!byModel.flat().some((each) => each.block === name && each.delay > 0)) return [plain];
    const lag = claimName(`${name}_delay`, taken);
    lags.set(name, lag);
    return [
      { ...plain, out: [lag] },
      { name: lag, type: 'delay', in: [lag], out, time: fit.delay },
    ];
  });
  const models = design.models?.map((model, k) => {
    const overrides = { ...model.blocks };
    for (const { block, fields, delay } of byModel[k].filter((fit) => isReplaced(fit.block))) {
      const lag = lags.get(block);
      overrides[block] = fields;
      if (lag !== undefined) overrides[lag] = { time: delay };
    }
    return { ...model, blocks: overrides };
  });
  const fits = byModel
    .flat()
    .map(({ block, order, error, range }) => ({ block, order, error, range }));
  return { twin: patched(design, { blocks, models }), fits };
}
