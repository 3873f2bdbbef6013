import type { Command } from 'commander';
import { analyze } from '../design/report';
import { within } from '../lti/inputError';
import { reportingCommand, type ReportOptions } from './arguments';
import { readDesignFile } from './files';
import { printReport } from './output';

export function addAnalyze(program: Command): void {
  reportingCommand(program, 'analyze')
    .description('evaluate a design as it stands')
    .action((file: string, options: ReportOptions) => {
      const { design, warnings } = readDesignFile(file);
      const report = within(file, {}, () => analyze(design));
      printReport(design, { ...report, warnings: [...warnings, ...report.warnings] }, options);
    });
}
