import { ExpressionParser } from './expressions';
import {
  RELATIONS,
  type Comparison,
  type Declaration,
  type Labelled,
  type Statement,
} from './syntax';
import { tokenize } from './tokens';

const STRUCTURES = ['full', 'symmetric', 'diagonal'] as const;
const SENSES = new Map<string, 'minimize' | 'maximize'>([
  ['minimize', 'minimize'],
  ['minimise', 'minimize'],
  ['maximize', 'maximize'],
  ['maximise', 'maximize'],
]);
const CLOSERS = ['end', 'else'];
export const KEYWORDS = new Set([
  ...['variable', 'variables', 'strictly', 'in', 'start', 'show', 'plot', 'for', 'if', 'subject'],
  ...[...CLOSERS, ...STRUCTURES, ...SENSES.keys()],
]);

class Parser extends ExpressionParser {
  program(): Statement[] {
    const statements = this.block();
    if (this.peek().kind === 'end') return statements;
    this.fail(`This "${this.peek().text}" belongs to no "for" or "if". Remove it.`);
  }

  private block(): Statement[] {
    const statements: Statement[] = [];
    for (;;) {
      while (this.take('\n', ';', ',') || this.takeSubjectTo());
      if (this.peek().kind === 'end' || CLOSERS.some((word) => this.sees(word))) return statements;
      statements.push(this.statement());
      const ended = ['', '\n', ';', ',', 'subject', ...CLOSERS].some((text) => this.sees(text));
      if (this.sees(')') || this.sees(']')) {
        this.fail(`This ${this.peek().text} closes nothing. Remove it, or add its partner.`);
      }
      if (!ended) this.expected('An operator or a new line');
    }
  }

  /** These words may stand before constraints, and mean nothing. */
  private takeSubjectTo(): boolean {
    if (this.peek().text.toLowerCase() !== 'subject' || !this.sees('to', 1)) return false;
    this.position += this.sees(':', 2) ? 3 : 2;
    return true;
  }

  private statement(): Statement {
    const { line, text } = this.peek();
    const word = text.toLowerCase();
    if (!KEYWORDS.has(word) || (word !== text && this.sees('=', 1))) return this.plain(line);
    if (this.sees('=', 1)) this.fail(`"${text}" is a word of the language. Choose another name.`);
    this.position++;
    const sense = SENSES.get(word);
    if (sense) return { kind: sense, line, value: this.expression() };
    switch (word) {
      case 'variable':
      case 'variables':
        return { kind: 'variable', line, ...this.declaration() };
      case 'start':
        return { kind: 'start', line, name: this.nameAndEquals(), value: this.expression() };
      case 'show':
      case 'plot': {
        const items = [this.labelled()];
        while (this.take(',')) items.push(this.labelled());
        return { kind: word, line, items };
      }
      case 'for': {
        const [name, values] = [this.nameAndEquals(), this.expression()];
        return this.closed({ kind: 'for', line, name, values, body: this.body() });
      }
      case 'if': {
        const [test, body] = [this.comparison(), this.body()];
        const otherwise = this.take('else') ? this.body() : [];
        return this.closed({ kind: 'if', line, test, body, otherwise });
      }
      default:
        this.fail(`A line cannot begin with "${text}". Declare as in: variable P(2,2) symmetric`);
    }
  }

  private body(): Statement[] {
    return this.nested(() => this.block());
  }

  private closed(statement: Statement): Statement {
    if (this.take('end')) return statement;
    this.fail(`This "${statement.kind}" is never closed. Add an "end".`, statement.line);
  }

  private seesName(): boolean {
    return this.peek().kind === 'name' && !KEYWORDS.has(this.peek().text);
  }

  private name(): string {
    if (!this.seesName())
      this.fail(`A name should follow "${this.tokens[this.position - 1].text}".`);
    return this.tokens[this.position++].text;
  }

  private nameAndEquals(): string {
    const name = this.name();
    return this.take('=') ? name : this.fail(`An = should follow "${name}".`);
  }

  private declaration(): Declaration {
    const names: Declaration['names'][number][] = [];
    do {
      names.push({ name: this.name(), size: this.take('(') ? this.list() : [] });
      this.take(',');
    } while (this.seesName());
    const structure = this.take(...STRUCTURES) ?? 'full';
    const strictly = this.sees('in', 1) && this.take('strictly') !== undefined;
    if (this.take('in')) return { names, structure, strictly, bounds: this.expression() };
    if (!RELATIONS.some((relation) => this.sees(relation))) return { names, structure };
    this.fail('Give bounds as in "variable x in [0, inf]", or as a constraint on a new line.');
  }

  private labelled(): Labelled {
    const named = this.sees('=', 1) ? this.nameAndEquals() : undefined;
    const from = this.position;
    const value = this.expression();
    const typed = this.tokens
      .slice(from, this.position)
      .map(({ text, spaced }) => (spaced ? ` ${text}` : text));
    return { label: named ?? typed.join('').trim(), value };
  }

  private comparison(first = this.expression()): Comparison {
    const sides = [first];
    const relations: Comparison['relations'][number][] = [];
    for (let relation; (relation = this.take(...RELATIONS)); sides.push(this.expression())) {
      relations.push(relation);
    }
    if (relations.length > 0) return { sides, relations };
    if (this.sees('=')) this.fail('Write an equality with ==. A single = gives a name to a value.');
    if (first.kind === 'name' && /^(min|max)$/i.test(first.name)) {
      this.fail(`Write "${first.name.toLowerCase()}imize" before the objective.`);
    }
    if (!['', '\n', ';', ','].some((text) => this.sees(text))) this.expected('An operator');
    this.fail(
      first.kind === 'number'
        ? 'A number stands alone here. Write decimals with a point, as in 0.5.'
        : 'This value is not used. Compare it with <=, >= or ==, or write "minimize" or "show" before it.',
    );
  }

  /** An assignment or a constraint. */
  private plain(line: number): Statement {
    const first = this.expression();
    if ((first.kind === 'name' || first.kind === 'call') && this.take('=')) {
      const subscripts = first.kind === 'call' ? first.items : undefined;
      return { kind: 'assign', line, name: first.name, subscripts, value: this.expression() };
    }
    return { kind: 'constraint', line, ...this.comparison(first) };
  }
}

/** Parses a problem's text. Throws a `LineError` at the first mistake. */
export const parse = (text: string): Statement[] => new Parser(tokenize(text)).program();
