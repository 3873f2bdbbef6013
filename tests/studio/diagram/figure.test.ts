import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TEMPLATES } from '../../../src/design/templates';
import { placeBlocks } from '../../../src/design/wiringEdits/layout';
import { isLoose } from '../../../src/design/wiringEdits/ports';
import { figureOf } from '../../../src/studio/diagram/geometry/figure';
import { wireAt } from '../../../src/studio/diagram/geometry/hits';
import {
  distanceTo,
  grown,
  overlap,
  rectBetween,
  segmentsOf,
} from '../../../src/studio/diagram/geometry/plane';
import { editedDesign } from '../../design/randomEdits';

const template = (id) => TEMPLATES.find((candidate) => candidate.id === id).design;
const part = (figure, name) => figure.parts.find(({ block }) => block.name === name);
const pairs = (items) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]));

const stretches = ({ wires }) =>
  wires.flatMap(({ signal, branches }) =>
    branches.flatMap(({ points }) =>
      segmentsOf(points).map(([a, b]) => ({ signal, level: a.y === b.y, rect: rectBetween(a, b) })),
    ),
  );

/** The pairs of stretches of different signals that touch. */
const meetings = (figure) =>
  pairs(stretches(figure)).filter(
    ([a, b]) => a.signal !== b.signal && overlap(grown(a.rect, 1), b.rect),
  );

/** Every wired input is reached from its source, at right angles. */
function expectConnected({ parts, wires }) {
  const pins = parts.flatMap((p) => p.pins).filter(({ signal }) => !isLoose(signal));
  for (const { signal, port, at } of pins.filter((pin) => pin.port.side === 'in')) {
    const wire = wires.find((candidate) => candidate.signal === signal);
    const { path } = wire.branches.find(
      ({ reader }) => reader?.block === port.block && reader.index === port.index,
    );
    expect(path.at(-1)).toEqual(at);
    expect(path[0]).toEqual(wire.source?.at ?? wire.terminal.end);
    expect(segmentsOf(path).filter(([a, b]) => a.x !== b.x && a.y !== b.y)).toEqual([]);
  }
}

/** No block on another, no wire through a block, and no two signals along one line. */
function expectClear(figure) {
  expectConnected(figure);
  expect(pairs(figure.parts).filter(([a, b]) => overlap(a.footprint, b.footprint))).toEqual([]);
  for (const { body, kind, block } of figure.parts) {
    const inside = grown(body, kind === 'sum' ? -0.3 * (body.right - body.left) : -1);
    expect(
      stretches(figure).filter(({ rect }) => overlap(inside, rect)),
      block.name,
    ).toEqual([]);
  }
  expect(meetings(figure).filter(([a, b]) => a.level === b.level)).toEqual([]);
}

const examples = readdirSync('public/examples').map((name) => ({
  id: name,
  design: JSON.parse(readFileSync(`public/examples/${name}`, 'utf8')),
}));

/** With a reference model around a Smith predictor, the layout needs a crossing. */
const CROSSINGS = { 'smith-dead-time.json': 1 };

describe('the automatic layout', () => {
  it.each([...TEMPLATES, ...examples])(
    'draws $id without a further crossing or a covered name',
    ({ id, design }) => {
      const figure = figureOf({ ...design, layout: undefined });
      expectClear(figure);
      expect(meetings(figure)).toHaveLength(CROSSINGS[id] ?? 0);
      const ink = [
        ...figure.parts.map(({ body }) => body),
        ...stretches(figure).map(({ rect }) => rect),
      ];
      expect(
        figure.wires
          .filter(({ label }) => ink.some((rect) => overlap(label, rect)))
          .map(({ signal }) => signal),
      ).toEqual([]);
    },
  );

  it('puts the forward path in one line, and nests the inner loop in the outer', () => {
    const { parts, wires } = figureOf(template('cascade'));
    expect(new Set(parts.map(({ y }) => y)).size).toBe(1);
    expect(parts.map(({ x }) => x)).toEqual(parts.map(({ x }) => x).sort((a, b) => a - b));
    const depth = (name) =>
      Math.max(
        ...wires
          .find(({ signal }) => signal === name)
          .branches.flatMap(({ points }) => points.map(({ y }) => y)),
      );
    expect(depth('y')).toBeGreaterThan(depth('y2'));
    expect(depth('y2')).toBeGreaterThan(parts[0].y);
  });

  it('runs a feedback block from right to left, under the plant', () => {
    const figure = figureOf(template('standard-plant'));
    expect(part(figure, 'K')).toMatchObject({ flip: true, x: part(figure, 'P').x });
    expect(part(figure, 'K').y).toBeGreaterThan(part(figure, 'P').y);
  });

  it('keeps blocks and wires apart in any diagram', () => {
    fc.assert(
      fc.property(editedDesign, (design) => expectClear(figureOf(design))),
      { seed: 4, numRuns: 40 },
    );
  });

  it('copes with the largest diagram', () => {
    const blocks = Array.from({ length: 200 }, (_, k) => ({
      name: `S${k}`,
      type: 'sum',
      in: [`x${k - 1}`, `-x${(k * 37) % 200}`],
      out: [`x${k}`],
    }));
    expectConnected(figureOf({ format: 1, blocks, goals: [] }));
  });
});

describe('a stored layout', () => {
  const loop = template('single-loop');

  it('is kept, and completed where it is partial', () => {
    const figure = figureOf(
      placeBlocks(loop, [
        ['C', { x: 1000, y: 500 }],
        ['G', { x: 1200, y: 500 }],
      ]),
    );
    expect(part(figure, 'G')).toMatchObject({ x: 1200, y: 500 });
    expect(part(figure, 'error').y).toBe(500);
    expectClear(figure);
  });

  it('abbreviates a formula that has outgrown its room', () => {
    const pinned = placeBlocks(
      loop,
      figureOf(loop).parts.map((p) => [p.block.name, p]),
    );
    const plant = { ...loop.blocks[2], tf: '1/((10*s+1)*(20*s+1)*(30*s+1))' };
    const figure = figureOf({ ...pinned, blocks: pinned.blocks.with(2, plant) });
    expect(part(figure, 'G').formulas[0].tex).toBe('G (s)');
    expectClear(figure);
  });

  it('is wired up wherever the blocks lie, even on top of each other', () => {
    const coordinate = fc.oneof(
      fc.integer({ min: -200, max: 200 }),
      fc.integer({ min: -1e5, max: 1e5 }),
    );
    const places = fc.array(fc.record({ x: coordinate, y: coordinate, flip: fc.boolean() }), {
      minLength: 8,
      maxLength: 8,
    });
    fc.assert(
      fc.property(fc.constantFrom(...TEMPLATES), places, ({ design }, at) => {
        expectConnected(
          figureOf(
            placeBlocks(
              design,
              design.blocks.map(({ name }, k) => [name, at[k]]),
            ),
          ),
        );
      }),
      { seed: 5, numRuns: 150 },
    );
  });
});

it('knows which readers lie beyond a point of a wire', () => {
  const { wires } = figureOf(template('cascade'));
  const { source, branches } = wires.find(({ signal }) => signal === 'y2');
  const readers = (point) => wireAt(wires, point, 0).downstream.map(({ block }) => block);
  expect(readers(source.at).sort()).toEqual(['G1', 'inner']);
  expect(readers(branches[1].points[1])).toEqual(['inner']);
  expect(distanceTo(rectBetween(...branches[0].points), branches[1].points[0])).toBe(0);
});
