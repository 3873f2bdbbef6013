// Draws the gallery's thumbnails: node config/run.js config/thumbnails.ts [--all]
// Without --all it draws only those that are missing, since each example must first be tuned.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Design } from '../src/design/design';
import { parseDesign } from '../src/design/text';
import type { Corner } from '../src/loop/fields';
import { concludeWith } from '../src/solvers';
import { runStart } from '../src/solvers/starts';
import { computeViews } from '../src/views/views';

const FILE = 'src/studio/examples/thumbnails.json';
const [WIDTH, HEIGHT, MARGIN] = [240, 64, 7];
const MOST_CURVES = 4;

type Curve = readonly (readonly number[])[];

const zip = (x: ArrayLike<number>, y: ArrayLike<number>) => Array.from(x, (at, k) => [at, y[k]]);

/** The first time plot with its envelope or, without one, the first gains on logarithmic axes. */
function curvesOf(design: Design): { curves: Curve[]; limits: Curve[] } {
  const { plots } = computeViews(design).views;
  const shown = plots.find(
    ({ models }) => models[0]?.stable && (models[0].responses ?? models[0].gains),
  );
  const { models = [], extent: [start, end] = [0, 1], spec } = shown ?? {};
  const inView = (curve: Curve) => curve.filter(([x]) => x >= start && x <= end);
  const responses = models.flatMap(({ responses = [] }) => responses);
  if (responses.length === 0) {
    const gains = models.flatMap(({ gains = [] }) => gains);
    const curves = gains.flatMap(({ frequencies, values }) =>
      values.map((v) => inView(zip(frequencies, v))),
    );
    return {
      curves: curves.map((curve) => curve.map((point) => point.map(Math.log10))),
      limits: [],
    };
  }
  const goal = design.goals.find(({ type, to }) => type === spec?.type && `${to}` === `${spec.to}`);
  const sides = [goal?.upper, goal?.lower].filter(Array.isArray) as Corner[][];
  return {
    curves: responses.map(({ times, values }) => inView(zip(times, values))),
    limits: sides.map((side) => [...side, [end, side[side.length - 1][1]]]),
  };
}

function thumbnailOf(design: Design) {
  const { curves: all, limits } = curvesOf(design);
  const curves = all.slice(0, MOST_CURVES);
  const points = [...curves, ...limits].flat().filter((point) => point.every(Number.isFinite));
  const [x, y] = [WIDTH, HEIGHT].map((length, axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value: number) => MARGIN + ((length - 2 * MARGIN) * (value - low)) / (high - low);
  });
  const path = (curve: Curve, grain: number) => {
    const kept: number[][] = [];
    curve.forEach(([a, b], k) => {
      const [next, last] = [[x(a), HEIGHT - y(b)], kept.at(-1)];
      const far = !last || Math.hypot(next[0] - last[0], next[1] - last[1]) >= grain;
      if (next.every(Number.isFinite) && (far || k === curve.length - 1)) kept.push(next);
    });
    return `M${kept.map((point) => point.map((at) => Number(at.toFixed(1)))).join(' ')}`;
  };
  return {
    curves: curves.map((curve) => path(curve, 3)),
    limits: limits.map((side) => path(side, 0)).join(''),
  };
}

async function tuned(design: Design): Promise<Design> {
  const results = [await runStart(design, { start: 0 }), await runStart(design, { start: 1 })];
  return (await concludeWith(undefined, design, results)).design;
}

const known = process.argv.includes('--all') ? {} : JSON.parse(readFileSync(FILE, 'utf8'));
const thumbnails: Record<string, unknown> = {};
for (const folder of ['examples', 'lessons']) {
  for (const file of readdirSync(`public/${folder}`).sort()) {
    const key = `${folder}/${file.replace('.json', '')}`;
    const design = parseDesign(readFileSync(`public/${folder}/${file}`));
    thumbnails[key] = known[key] ?? thumbnailOf(await tuned(design));
  }
}
writeFileSync(FILE, `${JSON.stringify(thumbnails, null, 2)}\n`);
