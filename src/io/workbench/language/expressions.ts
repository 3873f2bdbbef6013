import { LIMITS, LineError } from './limits';
import type { Expression, Operator } from './syntax';
import type { Token } from './tokens';

const SUMS = ['+', '-'] as const;
const PRODUCTS = ['*', '/', '\\', '.*', './'] as const;
const POWERS = ['^', '.^'] as const;

const described = ({ kind, text }: Token) =>
  kind === 'end' || kind === 'break' ? 'the end of the line' : `"${text}"`;

/** Reads expressions by recursive descent, with MATLAB's precedence and its spaces inside [ ]. */
export class ExpressionParser {
  protected position = 0;
  private depth = 0;
  private inMatrix = false;

  constructor(protected readonly tokens: readonly Token[]) {}

  protected peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  protected sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text && this.peek(ahead).kind !== 'text';
  }

  /** Consumes the next token if it is one of `texts`. */
  protected take<T extends string>(...texts: readonly T[]): T | undefined {
    const found = texts.find((text) => this.sees(text));
    if (found !== undefined) this.position++;
    return found;
  }

  protected fail(message: string, line = this.peek().line): never {
    throw new LineError(line, message);
  }

  /** Says what should have come, or that a * is missing between two values. */
  protected expected(what: string): never {
    const [before, next] = [this.tokens[this.position - 1], this.peek()];
    const afterValue = before && (before.kind !== 'symbol' || /[)\]']/.test(before.text));
    if (afterValue && before.kind !== 'break' && (next.kind === 'name' || this.sees('('))) {
      this.fail(`An operator is missing before ${described(next)}. Write products with *.`);
    }
    this.fail(`${what} should come before ${described(next)}.`);
  }

  protected nested<T>(read: () => T, inMatrix = this.inMatrix): T {
    if (++this.depth > LIMITS.depth) {
      this.fail(
        `This nests deeper than ${LIMITS.depth} levels, the limit. Name some of the parts.`,
      );
    }
    const outer = this.inMatrix;
    this.inMatrix = inMatrix;
    const result = read();
    this.inMatrix = outer;
    this.depth--;
    return result;
  }

  protected expression(): Expression {
    const sum = () => this.chain(SUMS, () => this.chain(PRODUCTS, () => this.signed()));
    const items = [sum()];
    while (items.length < 3 && this.take(':')) items.push(sum());
    return items.length === 1 ? items[0] : { kind: 'range', items };
  }

  /** The list between round brackets, of which the first has been taken. */
  protected list(): Expression[] {
    return this.nested(() => {
      const items: Expression[] = [];
      do {
        const all = this.sees(':') && (this.sees(',', 1) || this.sees(')', 1)) && this.take(':');
        items.push(all ? { kind: 'all' } : this.expression());
      } while (this.take(','));
      return this.take(')') ? items : this.expected('A closing )');
    }, false);
  }

  private chain(operators: readonly Operator[], operand: () => Expression): Expression {
    const first = operand();
    const rest: [Operator, Expression][] = [];
    for (let next; !this.startsEntry() && (next = this.take(...operators));) {
      rest.push([next, operand()]);
    }
    return rest.length === 0 ? first : { kind: 'chain', first, rest };
  }

  /** Whether the next sign begins an entry, as in [1 -2] and [A *; B C], and is no operator. */
  private startsEntry(): boolean {
    if (!this.inMatrix || !this.peek().spaced) return false;
    return this.seesMirror() || ((this.sees('+') || this.sees('-')) && !this.peek(1).spaced);
  }

  private seesMirror(): boolean {
    return this.sees('*') && [',', ';', ']', '*', '\n'].some((text) => this.sees(text, 1));
  }

  private signed(operand = () => this.power()): Expression {
    const sign = this.take(...SUMS);
    if (!sign) return operand();
    const of = this.nested(() => this.signed(operand));
    return sign === '-' ? { kind: 'negative', of } : of;
  }

  private power(base = this.primary()): Expression {
    const next = this.take("'", ...POWERS);
    if (!next) return base;
    const raised: Expression =
      next === "'"
        ? { kind: 'transpose', of: base }
        : { kind: 'chain', first: base, rest: [[next, this.signed(() => this.primary())]] };
    return this.nested(() => this.power(raised));
  }

  private primary(): Expression {
    const { kind, text } = this.peek();
    if (this.take('[')) return this.nested(() => this.matrix(), true);
    if (this.take('(')) {
      const inner = this.nested(() => this.expression(), false);
      return this.take(')') ? inner : this.expected('A closing )');
    }
    if (kind !== 'number' && kind !== 'name' && kind !== 'text') {
      this.fail(`A value should come before ${described(this.peek())}.`);
    }
    this.position++;
    if (kind === 'number') return { kind, value: Number(text) };
    const called = kind === 'name' && !(this.inMatrix && this.peek().spaced) && this.take('(');
    return called ? { kind: 'call', name: text, items: this.list() } : { kind, name: text };
  }

  private matrix(): Expression {
    const opened = this.tokens[this.position - 1].line;
    const rows: Expression[][] = [];
    while (!this.take(']')) {
      if (this.peek().kind === 'end' || /^\.?[<>=]/.test(this.peek().text)) {
        this.fail('The [ is never closed. Add a ].', opened);
      }
      if (!this.take(';', '\n')) rows.push(this.row());
    }
    return { kind: 'matrix', rows };
  }

  private row(): Expression[] {
    const entries: Expression[] = [];
    let [spaces, decimalComma] = [false, false];
    for (;;) {
      const mirrored = this.take('*');
      entries.push(mirrored ? { kind: 'mirror' } : this.expression());
      const afterDigits = this.tokens[this.position - 1].kind === 'number' && !this.peek().spaced;
      const comma = this.take(',');
      const next = this.peek();
      if (next.kind === 'end' || /^([;\]\n]|\.?[<>=])/.test(next.text)) break;
      if (!comma && !next.spaced) this.expected('A comma, a semicolon or a closing ]');
      spaces ||= !comma;
      decimalComma ||= Boolean(comma) && afterDigits && next.kind === 'number' && !next.spaced;
    }
    if (spaces && decimalComma) {
      this.fail(
        'The commas in this row could be decimal marks. Write 0.5 for a half, and part the entries by commas alone or by spaces alone.',
      );
    }
    return entries;
  }
}
