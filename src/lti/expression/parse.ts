import { InputError } from '../inputError';
import { LIMITS } from '../limits';
import { formatExpression } from './format';
import { fromCoefficients, fromRoots } from './matlab';
import { chainOf, isFunction, literal, negation, productOf } from './syntax';
import type { Expression, Operand } from './syntax';
import { syntaxError, tokenize, type Token } from './tokens';

export interface Reading {
  readonly expression: Expression;
  /** One sentence for each place that people read in different ways. */
  readonly warnings: readonly string[];
}

const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Recursive descent. Factors written side by side bind tighter than `*` and `/`. */
class Parser {
  readonly warnings: string[] = [];
  private next = 0;
  private depth = 0;
  /** Inside `[1 -2 3]` white space separates entries. */
  private inVector = false;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly parameters: readonly string[],
  ) {}

  whole(): Expression {
    this.next = this.tokens.findIndex((token) => token.kind === 'symbol' && token.text === '=') + 1;
    const leftSide = this.tokens.slice(0, this.next).map((token) => token.text);
    if (!/^([\p{L}\d_]+(\(s\))?=)?$/u.test(leftSide.join(''))) this.next = 0;
    const expression = this.sum();
    this.accept(';');
    const { kind, text, position } = this.token;
    if (kind === 'end') return expression;
    const cure = ')]}'.includes(text) ? 'Remove it, or add its opening bracket.' : 'Remove it.';
    throw syntaxError(`"${text}" % is not expected. ${cure}`, position);
  }

  private get token(): Token {
    return this.tokens[this.next];
  }

  private at(...symbols: string[]): boolean {
    return this.token.kind === 'symbol' && symbols.includes(this.token.text);
  }

  private accept(symbol: string): boolean {
    if (!this.at(symbol)) return false;
    this.next++;
    return true;
  }

  private nested<T>(read: () => T, inVector = this.inVector): T {
    if (++this.depth > LIMITS.expressionDepth) {
      const message = `the expression nests deeper than ${LIMITS.expressionDepth} levels %. Simplify it.`;
      throw syntaxError(message, this.token.position);
    }
    const outer = this.inVector;
    this.inVector = inVector;
    const result = read();
    this.inVector = outer;
    this.depth--;
    return result;
  }

  private bracketed<T>(read: () => T, inVector = false): T {
    const { text, position } = this.tokens[this.next++];
    const inside = this.nested(read, inVector);
    if (this.accept(CLOSING[text])) return inside;
    if (this.token.kind === 'end') {
      throw syntaxError(`"${text}" % is never closed. Add "${CLOSING[text]}".`, position);
    }
    const message = `"${this.token.text}" % is not expected. Close the bracket with "${CLOSING[text]}".`;
    throw syntaxError(message, this.token.position);
  }

  private sum(): Expression {
    const operands: Operand[] = [{ inverse: false, of: this.product() }];
    while (this.at('+', '-')) {
      if (this.inVector && this.token.spaced && !this.tokens[this.next + 1].spaced) break;
      operands.push({ inverse: this.tokens[this.next++].text === '-', of: this.product() });
    }
    return chainOf('sum', operands);
  }

  private product(): Expression {
    const operands: Operand[] = this.sideBySide().map((of) => ({ inverse: false, of }));
    while (this.at('*', '/')) {
      const divides = this.tokens[this.next++].text === '/';
      const factors = this.sideBySide();
      // In "1/(s+1) e^(-2s)" the dead time is no part of the denominator.
      const delay = factors.findIndex((f, i) => i > 0 && f.kind === 'call' && f.name === 'exp');
      const below = divides ? factors.splice(0, delay < 0 ? factors.length : delay) : [];
      if (divides) operands.push({ inverse: true, of: productOf(...below) });
      if (below.length > 1) {
        const denominator = formatExpression(productOf(...below));
        this.warnings.push(
          `All of ${denominator} is read as the denominator. Add brackets or "*" to say what you mean.`,
        );
      }
      operands.push(...factors.map((of) => ({ inverse: false, of })));
    }
    return chainOf('product', operands);
  }

  private sideBySide(): Expression[] {
    const factors = [this.signed()];
    while (!(this.inVector && this.token.spaced)) {
      const { kind, text, position } = this.token;
      if (kind === 'number') {
        throw syntaxError(
          `an operator is missing before ${text} %. Add "*", "+" or "^".`,
          position,
        );
      }
      if (kind !== 'name' && !this.at('(', '[', '{')) break;
      factors.push(this.power());
    }
    return factors;
  }

  private signed(): Expression {
    if (this.accept('+')) return this.nested(() => this.signed());
    return this.accept('-') ? negation(this.nested(() => this.signed())) : this.power();
  }

  private power(): Expression {
    const { kind, text } = this.token;
    if (kind === 'name' && text === 'e' && !this.parameters.includes('e')) return this.euler();
    const base = this.atom();
    if (!this.accept('^')) return base;
    return { kind: 'power', base, exponent: this.nested(() => this.signed()) };
  }

  /** `e^(-3s)`, and `e^-3s` with the same meaning. */
  private euler(): Expression {
    const { position } = this.tokens[this.next++];
    if (!this.accept('^')) {
      throw syntaxError('"e" % needs a power, as in e^(-3s), or digits, as in 2e-3.', position);
    }
    const factors = [this.nested(() => this.signed())];
    const bracketed = ')]}'.includes(this.tokens[this.next - 1].text);
    while (!bracketed && this.token.kind === 'name' && !this.token.spaced) {
      factors.push(this.nested(() => this.power()));
    }
    const call: Expression = { kind: 'call', name: 'exp', of: productOf(...factors) };
    if (factors.length > 1) {
      this.warnings.push(
        `The power of e is read as ${formatExpression(call)}. Add brackets to say what you mean.`,
      );
    }
    return call;
  }

  private atom(): Expression {
    if (this.at('(', '[', '{')) return this.bracketed(() => this.sum());
    const { kind, text, position } = this.tokens[this.next++];
    if (kind === 'number') {
      if (Number.isFinite(Number(text))) return literal(Number(text));
      throw syntaxError(`${text} % is too large a number.`, position);
    }
    if (kind !== 'name') {
      const found = kind === 'end' ? 'the expression ends' : `there is "${text}"`;
      throw syntaxError(`${found} %, where a number, a name or "(" should come.`, position);
    }
    if (text === 's' || text === 'pi' || this.parameters.includes(text)) {
      return { kind: 'name', name: text };
    }
    if (!isFunction(text) && text !== 'tf' && text !== 'zpk') {
      const cure = 'Use s for the Laplace variable, write a number, or declare it as a parameter.';
      throw syntaxError(`"${text.slice(0, 40)}" % is not known. ${cure}`, position);
    }
    if (!this.at('(', '[', '{')) {
      throw syntaxError(`${text} % needs brackets: ${text}(…).`, position);
    }
    return this.bracketed(() =>
      isFunction(text) ? { kind: 'call', name: text, of: this.sum() } : this.model(text, position),
    );
  }

  /** The arguments of MATLAB's `tf` or `zpk`. */
  private model(name: string, position: number): Expression {
    const vectors = [this.vector()];
    let deadTime: Expression | undefined;
    while (this.accept(',')) {
      if (this.token.kind !== 'text') vectors.push(this.vector());
      else {
        const option = this.tokens[this.next++];
        if (!/^(input|output|io)delay$/i.test(option.text) || deadTime || !this.accept(',')) {
          throw syntaxError(
            "the only option % is one dead time: 'InputDelay', 3.",
            option.position,
          );
        }
        deadTime = this.sum();
      }
    }
    const [first, second, third] = vectors;
    if (name === 'tf' && vectors.length === 2) return fromCoefficients(first, second, deadTime);
    if (name === 'zpk' && vectors.length === 3 && third.length === 1) {
      return fromRoots(first, second, third[0], deadTime);
    }
    const usage = name === 'tf' ? 'tf([1], [1 2 1])' : 'zpk([-1], [-2 -3], 5)';
    throw syntaxError(`${name} % takes a continuous-time model, as in ${usage}.`, position);
  }

  private vector(): Expression[] {
    if (!this.at('[')) return [this.sum()];
    return this.bracketed(() => {
      const entries: Expression[] = [];
      while (!this.at(']', ')') && this.token.kind !== 'end') {
        entries.push(this.sum());
        if (!this.accept(',')) this.accept(';');
      }
      return entries;
    }, true);
  }
}

/**
 * Reads an expression as people type it on paper or in MATLAB: `2e^(-3s)/(10s+1)`, `s**2`,
 * `tf([1],[1 2 1])`. Throws an `InputError` with the position of any mistake.
 */
export function readExpression(text: string, parameters: readonly string[] = []): Reading {
  if (text.length > LIMITS.expressionLength) {
    throw new InputError(
      `the expression is longer than ${LIMITS.expressionLength} characters. Use a state-space block.`,
    );
  }
  if (text.trim() === '') throw new InputError('the expression is empty. Type, say, 1/(s+1).');
  const parser = new Parser(tokenize(text, parameters), parameters);
  return { expression: parser.whole(), warnings: parser.warnings };
}

/** Reads an expression from a file, where nobody sees a warning: doubtful spellings are refused. */
export function parseExpression(
  source: string | number,
  parameters: readonly string[] = [],
): Expression {
  if (typeof source === 'number') return literal(source);
  const { expression, warnings } = readExpression(source, parameters);
  if (warnings.length > 0) throw new InputError(`the expression is ambiguous. ${warnings[0]}`);
  return expression;
}
