import { InvalidArgumentError, type Command } from 'commander';
import type { Design } from '../design/design';
import { numberIn } from '../io/numberText';
import { PEAK_TOLERANCE } from '../lti/dynamics';
import { InputError } from '../lti/inputError';

/** Reads an option that is a whole number within limits. */
export const wholeNumber = (min: number, max: number) => (text: string) => {
  if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
};

export const numberThat = (allowed: (value: number) => boolean, what: string) => (text: string) => {
  const value = numberIn(text);
  if (value !== undefined && allowed(value)) return value;
  throw new InvalidArgumentError(`Give ${what}.`);
};

export const numbered = (names: readonly string[]) =>
  names
    .slice(0, 30)
    .map((name, k) => `${k + 1} ${name && `"${name}"`}`.trim())
    .join(', ');

/** The index that a name or a number from 1 means. Case and a unit in brackets may differ. */
export function lookUp(flag: string, wanted: string, names: readonly string[]): number {
  if (/^\d+$/.test(wanted) && +wanted >= 1 && +wanted <= names.length) return +wanted - 1;
  const folded = (name: string) => name.normalize('NFKC').toLowerCase().replace(/\s+/g, '');
  const bare = (name: string) => folded(name).replace(/[([].*/, '');
  const matches =
    [String, folded, bare]
      .map((key) => [...names.keys()].filter((k) => key(names[k]) === key(wanted)))
      .find(({ length }) => length > 0) ?? [];
  if (matches.length === 1) return matches[0];
  const problem = matches.length > 1 ? 'is ambiguous' : 'is not there';
  throw new InputError(`--${flag}: "${wanted}" ${problem}. Choose from ${numbered(names)}.`);
}

export interface ReportOptions {
  readonly json?: boolean;
  readonly check?: boolean;
  readonly loop?: string;
  readonly tolerance?: number;
}

/** The design with the tolerance that the options give, if they do. */
export const withTolerance = (design: Design, { tolerance }: ReportOptions): Design =>
  tolerance === undefined ? design : { ...design, tolerance };

/** A command that reads a design file and ends with a report. */
export const reportingCommand = (program: Command, name: string): Command =>
  program
    .command(name)
    .argument('<file>', 'a design file')
    .option('--loop <signal>', 'also report the margins of the loop broken at this signal')
    .option(
      '--tolerance <share>',
      `with dead time, irrational or measured blocks: how far a peak may exceed its reported value (default: the design's, or ${PEAK_TOLERANCE})`,
      numberThat((share) => share > 0 && share < 1, 'a number between 0 and 1, such as 0.01'),
    )
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .option('--check', 'exit with status 1 if the loop is unstable or a goal is missed');
