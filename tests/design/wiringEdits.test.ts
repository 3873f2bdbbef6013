import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diagnose } from '../../src/design/diagnose';
import { patchBlock } from '../../src/design/edits';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { EMPTY_DESIGN, TEMPLATES } from '../../src/design/templates';
import { wiringErrors } from '../../src/design/wiring';
import { addBlock, newBlock, removeBlocks } from '../../src/design/wiringEdits/blocks';
import { copyBlocks, pasteBlocks } from '../../src/design/wiringEdits/clipboard';
import { disconnect, insertBlock, join, namePort } from '../../src/design/wiringEdits/connect';
import { placeBlocks, storedPlacements } from '../../src/design/wiringEdits/layout';
import { addPort, removePort } from '../../src/design/wiringEdits/portCount';
import { allSignals, danglingErrors, isLoose, signalsOf } from '../../src/design/wiringEdits/ports';
import { renameBlock, renameSignal } from '../../src/design/wiringEdits/rename';
import { fitSignals, resizeSignal } from '../../src/design/wiringEdits/widths';
import { blockType } from '../../src/loop/blocks';
import { editedDesign } from './randomEdits';

const template = (id) => TEMPLATES.find((candidate) => candidate.id === id).design;
const loop = template('single-loop');
const input = (block, index = 0) => ({ block, side: 'in', index });
const output = (block, index = 0) => ({ block, side: 'out', index });
const add = (design, type) => addBlock(design, newBlock(design, blockType({ type })));
const wiring = ({ blocks }) => blocks.map((b) => `${b.name}: ${b.in} > ${b.out}`);
const values = (design) => analyze(design).goals.map(({ value }) => value);

describe('wiring', () => {
  it('names the signals of a loop as a textbook would', () => {
    let design = ['sum', 'pid', 'tf'].reduce(add, EMPTY_DESIGN);
    expect(danglingErrors(design.blocks)[0].message).toContain(
      'input 1, input 2 and output are not',
    );
    design = join(design, output('sum'), input('C'));
    design = join(design, input('G'), output('C'));
    design = join(design, output('G'), input('sum', 1));
    design = namePort(design, input('sum'));
    expect(wiring(design)).toEqual(['sum: r,-y > e', 'C: e > u', 'G: u > y']);
    expect(danglingErrors(design.blocks)).toEqual([]);
    expect(analyze(design).stable).toBe(true);
  });

  it('refuses to join two outputs', () => {
    expect(() => join(loop, output('C'), { signal: 'y' })).toThrow('Add them with a sum');
  });

  it('lets a new block take up the signals and the goals of a deleted one', () => {
    let design = add(removeBlocks(loop, ['G']), 'ss');
    design = join(join(design, { signal: 'u' }, input('P')), output('P'), { signal: 'y' });
    expect(wiring(design).at(-1)).toBe('P: u > y');
    expect(design.goals).toEqual(loop.goals);
  });

  it('switches off a goal whose signal is gone, and no other', () => {
    const design = disconnect(loop, [input('error')]);
    expect(design.goals).toEqual([{ ...loop.goals[0], off: true }, loop.goals[1]]);
  });

  it('moves the goals on an input that another signal replaces', () => {
    const design = join(template('two-degrees-of-freedom'), { signal: 'r' }, input('input', 1));
    expect(design.goals[1].from).toEqual(['r']);
  });

  it('puts a block into one branch of a signal', () => {
    const design = insertBlock(add(template('cascade'), 'gain'), 'K', 'y2', [input('inner', 1)]);
    expect(wiring(design)).toEqual(
      expect.arrayContaining(['K: y2 > v', 'inner: r2,-v > e2', 'G1: y2 > y']),
    );
    values(design).forEach((value, k) =>
      expect(value).toBeCloseTo(values(template('cascade'))[k], 9),
    );
  });
});

describe('renaming', () => {
  it('follows a signal into goals, channels, widths and plots', () => {
    const start = {
      ...template('full-mimo'),
      goals: [{ name: 'y', type: 'gain', from: ['r'], to: ['y[2]'], open: ['y'] }],
      view: { plots: [{ type: 'bode', at: ['y[1]'] }] },
    };
    const design = renameSignal(start, 'y', ' level ');
    expect(design.goals).toEqual([
      { name: 'y', type: 'gain', from: ['r'], to: ['level[2]'], open: ['level'] },
    ]);
    expect(design.widths).toEqual({ r: 2, e: 2, u: 2, level: 2 });
    expect(design.view.plots[0].at).toEqual(['level[1]']);
    expect(values(design)).toEqual(values(start));
  });

  it('follows a block into goals, models and the layout', () => {
    const start = {
      ...placeBlocks(loop, [['G', { x: 40, y: 0 }]]),
      models: [{ name: 'slow', blocks: { G: { tf: '1/(20*s+1)' } } }],
      goals: [{ name: 'poles', type: 'controllerPoles', block: 'G' }],
    };
    const design = renameBlock(start, 'G', 'tank');
    expect(design.goals[0].block).toBe('tank');
    expect(Object.keys(design.models[0].blocks)).toEqual(['tank']);
    expect(design.layout).toEqual({ blocks: { tank: { x: 40, y: 0 } } });
    expect(removeBlocks(design, ['tank'])).toMatchObject({
      models: [{ name: 'slow' }],
      goals: [{ off: true }],
    });
  });

  it('joins signals by name, unless both have a source', () => {
    const open = renameSignal(namePort(disconnect(loop, [input('G')]), input('G')), 'w', 'u');
    expect(open).toEqual(loop);
    expect(() => renameSignal(loop, 'e', 'u')).toThrow('Block C already writes "u"');
  });

  it.each(['', '-y', '?1', 'y[1]'])('refuses the signal name "%s"', (name) => {
    expect(() => renameSignal(loop, 'y', name)).toThrow(/name/);
  });
});

describe('widths', () => {
  it('widens a whole loop of scalar blocks', () => {
    const design = resizeSignal(loop, 'u', 2);
    expect(design.widths).toEqual({ r: 2, e: 2, u: 2, y: 2 });
    expect(values(design)[1]).toBeCloseTo(values(loop)[1], 6);
    expect(resizeSignal(design, 'r', 1)).toEqual(loop);
  });

  it('stops at a block with a matrix of its own, which is then at fault', () => {
    const design = resizeSignal(template('full-mimo'), 'u', 3);
    expect(diagnose(design).flatMap(({ place }) => place.blocks ?? [])).toEqual(['G']);
  });

  it('fits the signals to a matrix', () => {
    const design = patchBlock(loop, 'G', { tf: template('full-mimo').blocks[2].tf });
    expect(diagnose(fitSignals(design, design.blocks[2])(design))).toEqual([]);
    expect(fitSignals(loop, loop.blocks[2])).toBeUndefined();
  });

  it.each(['gain', 'tf', 'ss', 'pid', 'delay', 'notch'])(
    'gives a new %s the width of its wire',
    (type) => {
      const design = add(template('full-mimo'), type);
      const wired = insertBlock(design, design.blocks.at(-1).name, 'u', [input('G')]);
      expect(diagnose(wired)).toEqual([]);
    },
  );

  it('adds up the widths at a mux', () => {
    let design = add(template('full-mimo'), 'mux');
    design = join(join(design, { signal: 'u' }, input('mux')), { signal: 'y' }, input('mux', 1));
    expect(namePort(design, output('mux')).widths.v).toBe(4);
  });

  it.each([0, 1.5, NaN, 1e9])('refuses the width %d', (width) => {
    expect(() => resizeSignal(loop, 'u', width)).toThrow('whole number');
  });
});

describe('ports', () => {
  it.each(['in', 'out'])(
    'adds one (%s) without changing the loop, and removes it again',
    (side) => {
      const start = template('standard-plant');
      const port = { block: 'P', side, index: 2 };
      const design = namePort(addPort(start, 'P', side), port);
      expect(values(design)[0]).toBeCloseTo(values(start)[0], 6);
      expect(removePort(design, port)).toEqual(start);
    },
  );

  it('keeps masks and models in step', () => {
    const start = {
      ...patchBlock(loop, 'C', { mask: { kp: [[0]] } }),
      models: [{ name: 'fast', blocks: { G: { tf: '1/(s+1)' } } }],
    };
    const design = addPort(addPort(start, 'C', 'out'), 'G', 'in');
    expect(diagnose(join(design, output('C', 1), input('G', 1)))).toEqual([]);
  });
});

describe('copies', () => {
  it('keeps the wires among the copied blocks, and leaves the others loose', () => {
    const design = pasteBlocks(loop, copyBlocks(loop, ['C', 'G']));
    expect(wiring(design).slice(3)).toEqual(['C2: ?1 > u2', 'G2: u2 > ?2']);
  });

  it('brings parameters along into another design', () => {
    const parameters = { tau: { value: 3 }, other: { value: 1 } };
    const start = { ...patchBlock(loop, 'G', { tf: '1/(tau*s+1)' }), parameters };
    expect(pasteBlocks(EMPTY_DESIGN, copyBlocks(start, ['G'])).parameters).toEqual({
      tau: { value: 3 },
    });
  });
});

it('reads only the sound parts of a layout', () => {
  const blocks = {
    error: { x: 1e99, y: 0 },
    C: { x: 33, y: -4, flip: 'yes' },
    G: null,
    gone: { x: 0, y: 0 },
  };
  expect([...storedPlacements({ ...loop, layout: { blocks } })]).toEqual([['C', { x: 40, y: 0 }]]);
  expect(storedPlacements({ ...loop, layout: { blocks: [1] } }).size).toBe(0);
});

it('leaves a design that can be stored, whatever the edits', () => {
  fc.assert(
    fc.property(editedDesign, (design) => {
      expect(() => diagnose(readDesign(JSON.parse(JSON.stringify(design))))).not.toThrow();
      expect(wiringErrors(design.blocks)).toEqual([]);
      const loose = design.blocks.flatMap(signalsOf).filter(isLoose);
      expect(new Set(loose).size).toBe(loose.length);
      const used = design.goals
        .filter(({ off }) => !off)
        .flatMap(({ from = [], to = [], open = [] }) => [...from, ...to, ...open]);
      for (const signal of [...used, ...Object.keys(design.widths ?? {})]) {
        expect(allSignals(design)).toContain(signal);
      }
    }),
    { seed: 3, numRuns: 150 },
  );
});
