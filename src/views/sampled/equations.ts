// The controller's difference equations, from which both its code and its analysis follow.
import { solve } from '../../linalg/lu';
import { NumericalError } from '../../linalg/errors';
import { add, identity, tabulate } from '../../linalg/matrix';
import { components } from '../../loop/graph';
import { InputError } from '../../lti/inputError';

/** `output`, `setting` and `state` last from one sample to the next. */
export type Role = 'input' | 'output' | 'setting' | 'state' | 'local' | 'constant';

export interface Variable {
  /** An identifier in every language, unique whatever the letter case. */
  readonly name: string;
  readonly role: Role;
  /** Its first value. */
  readonly value: number;
  /** May hold the user's text. */
  readonly note?: string;
}

/** gain · times · of. */
export interface Term {
  readonly gain: number;
  readonly times?: Variable;
  readonly of: Variable;
}

export type Linear = readonly Term[];

/** `reading` is what `source` was `length` samples ago. */
export interface DelayLine {
  readonly name: string;
  readonly length: number;
  readonly reading: Variable;
  readonly source: Variable;
}

export const term = (of: Variable, gain = 1, times?: Variable): Term => ({ of, gain, times });
export const factorOf = ({ gain, times }: Term): number => gain * (times?.value ?? 1);

/** The ASCII letters and digits of a text, with single underscores between its words. */
export function identifier(text: string, length = 24): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z\d]+/g) ?? [];
  return words.join('_').slice(0, length).replace(/_$/, '');
}

export class Equations {
  readonly variables: Variable[] = [];
  /** What each local and output is, within one sample. */
  readonly definitions = new Map<Variable, Linear>();
  /** What is added to each state at the end of a sample. */
  readonly increments = new Map<Variable, Linear>();
  readonly lines: DelayLine[] = [];
  readonly inputs: Variable[] = [];
  /** Each output, with what the blocks ask of it before any limit. */
  readonly outputs: { readonly limited: Variable; readonly raw: Variable; channel: string }[] = [];
  private readonly taken = new Set<string>();

  /** `prefix`_`subject`. No reserved word starts with one of the prefixes in use. */
  name(prefix: string, subject: string): string {
    const stem = `${prefix}_${identifier(subject) || 'x'}`;
    let name = stem;
    for (let k = 2; this.taken.has(name.toLowerCase()); k++) name = `${stem}_${k}`;
    this.taken.add(name.toLowerCase());
    return name;
  }

  declare(role: Role, prefix: string, subject: string, note?: string, value = 0): Variable {
    const variable = { name: this.name(prefix, subject), role, value, note };
    this.variables.push(variable);
    return variable;
  }

  define(variable: Variable, terms: Linear): Variable {
    this.definitions.set(variable, nonZero(terms));
    return variable;
  }

  /**
   * The defined variables, each after those that it reads. An algebraic loop is first solved for
   * one of its variables, a raw output if it has one, so that the rest see the limited value.
   */
  ordered(): Variable[] {
    const defined = [...this.definitions.keys()];
    const reads = (variable: Variable) =>
      (this.definitions.get(variable) ?? []).map(({ of }) => of);
    const index = new Map(defined.map((variable, k) => [variable, k]));
    const graph = defined.map((variable) => reads(variable).flatMap((of) => index.get(of) ?? []));
    const groups = components(graph).map((group) => group.map((k) => defined[k]));
    const loop = groups.find((group) => group.length > 1 || reads(group[0]).includes(group[0]));
    if (!loop) return groups.flat().reverse();
    const torn = this.outputs.find(({ raw }) => loop.includes(raw))?.raw ?? loop[0];
    this.define(torn, this.solved(loop, torn));
    return this.ordered();
  }

  private solved(loop: readonly Variable[], wanted: Variable): Linear {
    const rows = loop.map((variable) => this.definitions.get(variable) ?? []);
    const sources = [...new Set(rows.flat().map(({ of }) => of))].filter((v) => !loop.includes(v));
    const gains = (columns: readonly Variable[]) =>
      tabulate(loop.length, columns.length, (i, j) =>
        rows[i].reduce((sum, t) => sum + (t.of === columns[j] ? factorOf(t) : 0), 0),
      );
    try {
      const { data } = solve(add(identity(loop.length), gains(loop), -1), gains(sources));
      return sources.map((of, j) => term(of, data[loop.indexOf(wanted) * sources.length + j]));
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      throw new InputError(
        'At this sample time a loop inside the controller has no solution. Choose another sample time or method.',
      );
    }
  }
}

export const nonZero = (terms: Linear): Linear => terms.filter((t) => factorOf(t) !== 0);
