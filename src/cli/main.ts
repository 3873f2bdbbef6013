#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { problemOf } from '../design/diagnose';
import { addAnalyze } from './analyze';
import { addCertify } from './certify';
import { addExport } from './export';
import { addFit } from './fit';
import { printable } from './output';
import { addResponse } from './response';
import { addSdp } from './sdp';
import { addServe } from './serve';
import { addTune } from './tune';

const BAD_INPUT = 2;

const program = new Command('loopwright')
  .description('Tunes fixed-structure controllers. Without a command, it serves the studio.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Run "loopwright --help" for the commands and their options.')
  .addHelpText(
    'after',
    '\nExit status: 0 when the command ran, 1 under --check when a goal is missed, 2 for bad input.',
  );
[addServe, addAnalyze, addTune, addCertify, addFit, addResponse, addExport, addSdp].forEach((add) =>
  add(program),
);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(printable(problemOf(error).message));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
