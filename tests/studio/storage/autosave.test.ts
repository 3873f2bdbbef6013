import { afterEach, expect, test } from 'vitest';
import { useDesign } from '../../../src/studio/state/designStore';
import { useNotices } from '../../../src/studio/state/notices';
import { Autosave, useSaving } from '../../../src/studio/storage/autosave';
import { entryText, keyOf } from '../../../src/studio/storage/library';
import { example, fakeStorage } from '../support';
import stored from './storage-1.json';

let autosave;
afterEach(() => autosave.dispose());

/** Loads the page, with the browser's storage and the tab's own. */
function load(shared, tab = fakeStorage()) {
  autosave?.dispose();
  useDesign.getState().open({ format: 1, blocks: [], goals: [] });
  autosave = new Autosave({ shared: () => shared, tab: () => tab, leaveLink() {} });
  const last = autosave.last();
  if (last?.design) autosave.openEntry(last);
  return useDesign.getState().design;
}

const retitle = (title) => useDesign.getState().edit((design) => ({ ...design, title }));
const titles = () =>
  autosave.library
    .list()
    .map(({ design }) => design?.title)
    .sort();
const browser = () => fakeStorage(stored.localStorage);
const KEY = keyOf('k3x9a1');

test('what the first release stored opens, in its tab and in a new one', () => {
  expect(load(browser(), fakeStorage(stored.sessionStorage))).toEqual(stored.design);
  expect(load(browser())).toEqual(stored.design);
});

test('an edit is stored at once, so that a crash loses nothing', () => {
  const shared = browser();
  load(shared);
  retitle('Edited');
  expect(load(shared).title).toBe('Edited');
  expect(titles()).toEqual(['Edited']);
});

test.each(['link', 'example'])('a %s is kept only once edited, beside the own work', (origin) => {
  const shared = browser();
  load(shared);
  autosave.openUntouched(example('pi-lag3'), origin);
  expect(Object.fromEntries(shared.items)).toEqual(stored.localStorage);
  retitle('Copy');
  expect(titles()).toEqual(['Copy', stored.design.title]);
  expect(shared.getItem(KEY)).toBe(stored.localStorage[KEY]);
});

test('a reload shows an untouched example again, and a new tab the own work', () => {
  const [shared, tab] = [browser(), fakeStorage()];
  load(shared, tab);
  autosave.openUntouched(example('pi-lag3'), 'example');
  expect(load(shared, tab)).toEqual(example('pi-lag3'));
  expect(load(shared)).toEqual(stored.design);
});

test('a file opened twice is listed once', () => {
  load(fakeStorage());
  autosave.openOwn(example('pi-lag3'));
  autosave.openOwn(example('pi-lag3'));
  expect(titles()).toHaveLength(1);
});

test('edits of one design in two tabs are both kept', () => {
  const shared = browser();
  load(shared);
  shared.setItem(KEY, entryText({ ...stored.design, title: 'There' }, 1));
  autosave.onStorage(KEY);
  expect(useNotices.getState().notices.at(-1).message).toMatch(/Another tab/);
  retitle('Here');
  expect(titles()).toEqual(['Here', 'There']);
});

test.each([
  ['{"version":1,"design":{"for', /damaged/],
  ['{"version":2,"saved":5}', /newer/],
  ['{"version":1,"design":{"format":9}}', /newer/],
])('unreadable data is listed and left alone: %s', (text, problem) => {
  const shared = fakeStorage({ [KEY]: text });
  load(shared, fakeStorage(stored.sessionStorage));
  autosave.openUntouched(example('pi-lag3'), 'example');
  retitle('New work');
  expect(shared.getItem(KEY)).toBe(text);
  expect(autosave.library.get('k3x9a1').problem).toMatch(problem);
});

test('a failed save is reported, and its design can still be returned to', () => {
  const shared = Object.assign(browser(), { full: true });
  load(shared);
  retitle('Unsaved');
  expect(useSaving.getState().failed).toBe(true);
  autosave.openUntouched(example('pi-lag3'), 'example');
  autosave.openEntry(autosave.library.list()[0]);
  expect(useDesign.getState().design.title).toBe('Unsaved');
  shared.full = false;
  retitle('Saved');
  expect(useSaving.getState().failed).toBe(false);
  expect(load(shared).title).toBe('Saved');
});
