import type { Sheet } from '../../io/workbench/sheet';

const TEXTS = import.meta.glob<string>('./examples/*.lmi', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** An example's first comment is its title, and its second says what it is about. */
export const EXAMPLES = Object.values(TEXTS).map((file): { sheet: Sheet; hint: string } => {
  const [title, ...lines] = file.split(/\r?\n/);
  const sheet = {
    title: title.slice(2),
    language: 'lmi',
    options: {},
    text: lines.join('\n'),
  } as const;
  return { sheet, hint: lines[0].slice(2) };
});
