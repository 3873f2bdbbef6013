import { InvalidArgumentError, type Command } from 'commander';

/** Reads an option that is a whole number within limits. */
export const wholeNumber = (min: number, max: number) => (text: string) => {
  if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
};

export interface ReportOptions {
  readonly json?: boolean;
  readonly check?: boolean;
  readonly loop?: string;
}

/** A command that reads a design file and ends with a report. */
export const reportingCommand = (program: Command, name: string): Command =>
  program
    .command(name)
    .argument('<file>', 'a design file')
    .option('--loop <signal>', 'also report the margins of the loop broken at this signal')
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .option('--check', 'exit with status 1 if the loop is unstable or a goal is missed');
