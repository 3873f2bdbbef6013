import { describe, expect, it } from 'vitest';
import { fromFragment } from '../../../src/io/link';
import { formatSheet, parseSheet } from '../../../src/io/workbench/sheet';
import { Desk } from '../../../src/studio/workbench/desk';
import { EXAMPLES } from '../../../src/studio/workbench/examples';
import { fakeStorage } from '../support';
import stored from './workbench-1.json';

const SHEET = {
  title: 'Größe',
  language: 'lmi',
  options: { solver: 'pennon', tolerance: 1e-8 },
  text: 'variable x\nx ≥ 1\nminimize x^2',
};
const deskOn = (shared, tab = fakeStorage()) =>
  new Desk(
    () => shared,
    () => tab,
  );
const texts = (desk) =>
  desk
    .list()
    .map(({ sheet }) => sheet?.text)
    .sort();

describe('what the first release stored', () => {
  it('opens as a file, as a link and from the browser', async () => {
    expect(parseSheet(stored.file, 'a.lmi.json')).toEqual(SHEET);
    expect(parseSheet(await fromFragment('workbench', stored.link), '.json')).toEqual(SHEET);
    expect(deskOn(fakeStorage(stored.storage)).last().sheet).toEqual(SHEET);
  });
});

describe('files', () => {
  it('keep every example as it is', () => {
    expect(EXAMPLES).toHaveLength(8);
    for (const { sheet } of EXAMPLES) expect(parseSheet(formatSheet(sheet), 'x')).toEqual(sheet);
  });

  it('may be bare text in any encoding, or SDPA under any name', () => {
    const utf16 = Buffer.from(`\ufeff${SHEET.text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(parseSheet(utf16, 'dir/mine.txt')).toEqual({ ...SHEET, title: 'mine', options: {} });
    expect(parseSheet('"title\n1 =m\n1\n1\n1\n1 1 1 1 1', 'a.lmi').language).toBe('sdpa');
  });

  it.each([
    ['{"workbench": 2}', /newer Loopwright/],
    ['{"format": 1, "blocks": []}', /no problem of the workbench/],
    ['{"workbench": 1, "text": [1]}', /list of lines/],
    [
      '{"workbench": 1, "text": "", "options": {"solver": "sedumi"}}',
      /one of auto, interior-point/,
    ],
    ['{"workbench": 1, "text": "", "options": {"tolerance": 0}}', /from 1e-14 to 0.01/],
    [' ', /empty/],
  ])('are refused with the cause: %s', (file, message) => {
    expect(() => parseSheet(file, 'a.json')).toThrow(message);
  });
});

describe('the desk', () => {
  it('stores an example only once it is edited, and a file only once', () => {
    const desk = deskOn(fakeStorage());
    desk.openUntouched(SHEET);
    expect(texts(desk)).toEqual([]);
    desk.change({ ...SHEET, text: 'a' });
    desk.change({ ...SHEET, text: 'b' });
    desk.openOwn(SHEET);
    desk.openOwn(SHEET);
    expect(texts(desk)).toEqual(['b', SHEET.text]);
  });

  it('keeps the edits of two tabs', () => {
    const shared = fakeStorage(stored.storage);
    const [one, two] = [deskOn(shared), deskOn(shared)];
    for (const desk of [one, two]) desk.openStored(desk.last());
    expect(one.change({ ...SHEET, text: 'a' })).toBe(false);
    expect(two.change({ ...SHEET, text: 'b' })).toBe(true);
    expect([one, two].map((desk) => desk.last().sheet.text)).toEqual(['a', 'b']);
  });

  it('says when storing fails, and keeps what it cannot read', () => {
    const shared = fakeStorage({ 'loopwright:workbench:x': '{"workbench":9}' });
    const desk = deskOn(shared);
    expect(desk.last()).toBeUndefined();
    shared.full = true;
    desk.openOwn(SHEET);
    expect(desk.state.getState().failed).toBe(true);
    expect(desk.list().map(({ problem }) => problem)).toEqual([
      undefined,
      expect.stringMatching(/newer/),
    ]);
  });
});
