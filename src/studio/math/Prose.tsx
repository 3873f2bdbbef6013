import type { Tokens } from 'marked';
import { Fragment, memo, type ReactNode } from 'react';
import { safeAddress, tokensOf, withoutEntities, type Token } from './markdown';
import './prose.css';
import { Tex } from './Tex';

const MAX_DEPTH = 12;
/** An inline formula with more characters than this may break across lines. */
const LONG_FORMULA = 36;

const WRAPPERS = {
  paragraph: 'p',
  heading: 'h4',
  blockquote: 'blockquote',
  strong: 'strong',
  em: 'em',
  del: 'del',
  list_item: 'li',
} as const;

function table({ header, rows }: Tokens.Table, depth: number): ReactNode {
  const row = (cells: Tokens.TableCell[], Cell: 'th' | 'td', key = 0) => (
    <tr key={key}>
      {cells.map(({ tokens, align }, k) => (
        <Cell key={k} style={{ textAlign: align ?? 'left' }}>
          {all(tokens, depth)}
        </Cell>
      ))}
    </tr>
  );
  return (
    <table>
      <thead>{row(header, 'th')}</thead>
      <tbody>{rows.map((cells, k) => row(cells, 'td', k))}</tbody>
    </table>
  );
}

/** An image becomes a link to it, so that opening a lesson asks no other site for anything. */
function link(token: Tokens.Link | Tokens.Image, depth: number): ReactNode {
  const href = safeAddress(token.href);
  const words = token.type === 'image' ? token.text || 'Image' : all(token.tokens, depth);
  if (!href) return words;
  return (
    <a href={href} target={href.startsWith('#') ? undefined : '_blank'} rel="noopener noreferrer">
      {words}
    </a>
  );
}

function one(token: Token, depth: number): ReactNode {
  switch (token.type) {
    case 'math':
      return (
        <span className={token.tex.length > LONG_FORMULA ? 'breakable' : undefined}>
          <Tex tex={token.tex} fit={token.display} authored />
        </span>
      );
    case 'text':
      return token.tokens ? all(token.tokens, depth) : withoutEntities(token.text);
    case 'escape':
      return token.text;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'code':
      return <pre>{token.text}</pre>;
    case 'br':
      return <br />;
    case 'hr':
      return <hr />;
    case 'link':
    case 'image':
      return link(token, depth);
    case 'table':
      return table(token, depth);
    case 'list':
      return token.ordered ? (
        <ol start={token.start || 1}>{all(token.items, depth)}</ol>
      ) : (
        <ul>{all(token.items, depth)}</ul>
      );
    case 'space':
    case 'def':
      return null;
    case 'html':
    case 'checkbox':
      return token.raw;
    default: {
      const Wrapper = WRAPPERS[token.type];
      return <Wrapper>{all(token.tokens, depth)}</Wrapper>;
    }
  }
}

const all = (tokens: readonly { raw: string }[], depth: number): ReactNode =>
  tokens.map((token, k) => (
    <Fragment key={k}>{depth < MAX_DEPTH ? one(token as Token, depth + 1) : token.raw}</Fragment>
  ));

/** Anyone's Markdown and mathematics, as React elements. HTML in it stays text. */
export const Prose = memo(function Prose({ text }: { text: string }) {
  return <div className="prose">{all(tokensOf(text), 0)}</div>;
});
