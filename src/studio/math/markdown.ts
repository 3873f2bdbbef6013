// Markdown with $…$ and $$…$$, read into tokens. No HTML is ever made from it.
import { Marked, type MarkedToken, type TokenizerExtension } from 'marked';

export interface MathToken {
  readonly type: 'math';
  readonly raw: string;
  readonly tex: string;
  readonly display: boolean;
}

export type Token = MarkedToken | MathToken;

const DISPLAYED = /^(?:\$\$([^]+?)\$\$|\\\[([^]+?)\\\])/;
/** As in Pandoc, "$5 and $6" is no formula: no space inside either sign, and no digit after. */
const INLINE = /^(?:\$(?!\s)((?:\\.|[^$\\])+?)(?<!\s)\$(?!\d)|\\\(([^]+?)\\\))/;

function formula(text: string, patterns: readonly RegExp[]): MathToken | undefined {
  for (const pattern of patterns) {
    const [raw, dollars, brackets] = pattern.exec(text) ?? [];
    if (raw) return { type: 'math', raw, tex: dollars ?? brackets, display: pattern === DISPLAYED };
  }
  return undefined;
}

const extensions: TokenizerExtension[] = [
  {
    // At this level, a line of a formula that starts with "-" or "+" is no list.
    name: 'math',
    level: 'block',
    start: (text) => /\n(\$\$|\\\[)/.exec(text)?.index,
    tokenizer: (text) => formula(text, [DISPLAYED]),
  },
  {
    name: 'math',
    level: 'inline',
    start: (text) => /\$|\\[([]/.exec(text)?.index,
    tokenizer: (text) => formula(text, [DISPLAYED, INLINE]),
  },
];

const marked = new Marked({ extensions });

/** Text that nests too deeply for the stack stays as it was written. */
export function tokensOf(text: string): Token[] {
  try {
    return marked.lexer(text) as Token[];
  } catch {
    return [{ type: 'text', raw: text, text }];
  }
}

/** The address, if it is one that a link may lead to. */
export const safeAddress = (href: string): string | undefined =>
  /^(https?:\/\/|mailto:|#(lesson|design\d+)=)/i.test(href) ? href : undefined;

const ENTITIES: Readonly<Record<string, string>> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&nbsp;': '\u00a0',
};

export const withoutEntities = (text: string): string =>
  text.replace(/&[a-z]+;/g, (entity) => ENTITIES[entity] ?? entity);
