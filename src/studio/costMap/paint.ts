// The cost as filled contours. Each goal is interpolated apart, so the creases between them stay sharp.
import type { CostGrid } from '../../views/costMap/grid';
import { clamp } from '../plots/chart/scale';
import { token } from '../state/theme';

const BANDS = 12;
/** What a pixel shows, where it is not a band of the cost. */
const [UNSTABLE, FORBIDDEN] = [-1, -2];

/** Ratios up to ∞ on a scale up to 1, on which they can be interpolated. A ratio of 1 is ½. */
const squashed = (ratio: number) => (ratio < Infinity ? ratio / (1 + Math.abs(ratio)) : 1);

/** Bilinear interpolation between the middles of the cells, at shares of the width and the height. */
function interpolator(values: Float64Array, size: number) {
  return (across: number, up: number) => {
    const [u, v] = [clamp(across * size - 0.5, 0, size - 1), clamp(up * size - 0.5, 0, size - 1)];
    const [i, j] = [Math.min(Math.floor(u), size - 2), Math.min(Math.floor(v), size - 2)];
    const row = (k: number) => values[k] + (u - i) * (values[k + 1] - values[k]);
    const below = row(j * size + i);
    return below + (v - j) * (row((j + 1) * size + i) - below);
  };
}

/** For every pixel: the squashed cost or a mark, the goal that sets it, and whether all goals are met. */
function sample({ size, goals }: CostGrid, width: number, height: number) {
  const mixed = goals.some(({ hard }) => !hard);
  const fields = goals.map(({ ratios }) => interpolator(ratios.map(squashed), size));
  const lost = interpolator(
    goals[0].ratios.map((ratio) => Number(ratio === Infinity)),
    size,
  );
  const costs = new Float64Array(width * height);
  const worst = new Int16Array(width * height).fill(-1);
  for (let k = 0; k < costs.length; k++) {
    const [across, up] = [(k % width) / width, 1 - Math.floor(k / width) / height];
    let [cost, forbidden] = [-Infinity, false];
    fields.forEach((field, goal) => {
      const value = field(across, up);
      if (mixed && goals[goal].hard) forbidden ||= value > 0.5;
      else if (value > cost) [cost, worst[k]] = [value, goal];
    });
    const mark = lost(across, up) > 0.5 ? UNSTABLE : forbidden ? FORBIDDEN : undefined;
    costs[k] = cost;
    if (mark !== undefined) worst[k] = mark;
  }
  return { costs, worst };
}

const rgb = (name: string) => {
  const digits = token(name).trim().slice(1);
  const full = digits.length === 3 ? digits.replace(/./g, '$&$&') : digits;
  return [0, 2, 4].map((at) => parseInt(full.slice(at, at + 2), 16));
};

export function paint(canvas: HTMLCanvasElement, grid: CostGrid): void {
  const { width, height } = canvas;
  const { costs, worst } = sample(grid, width, height);
  // The bands narrow towards the lowest cost, where the shape matters most.
  const sorted = costs.filter((_, k) => worst[k] >= 0 && k % 7 === 0).sort();
  const levels = Array.from({ length: BANDS - 1 }, (_, k) =>
    sorted.at(sorted.length * ((k + 1) / BANDS) ** 2),
  );
  const [accent, ink, good, limit, ghost] = ['accent', 'ink', 'good', 'limit', 'ghost'].map(rgb);
  const image = new ImageData(width, height);
  for (let k = 0; k < costs.length; k++) {
    const [x, y] = [k % width, Math.floor(k / width)];
    const beside = [
      x > 0 ? k - 1 : k,
      x > 1 ? k - 2 : k,
      y > 0 ? k - width : k,
      y > 1 ? k - 2 * width : k,
    ];
    const set = (colour: number[], opacity: number) =>
      image.data.set([...colour, 255 * opacity], 4 * k);
    const inside = beside.filter((other) => worst[other] >= 0);
    if (worst[k] === UNSTABLE) set(ghost, (x + y) % 14 < 2 ? 0.9 : 0);
    else if (worst[k] === FORBIDDEN) set(limit, 0.14);
    else if (inside.some((other) => costs[other] <= 0.5 !== costs[k] <= 0.5)) set(good, 1);
    else if (inside.some((other) => worst[other] !== worst[k])) set(ink, 0.6);
    else set(accent, (0.5 * levels.filter((level = 0) => costs[k] < level).length) / BANDS + 0.03);
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}
