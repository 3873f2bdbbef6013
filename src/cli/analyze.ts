import { Option, type Command } from 'commander';
import { analyze } from '../design/report';
import { fragmentToDesign } from '../io/link';
import { holdsLink } from '../io/marking/linkList';
import { InputError, within } from '../lti/inputError';
import { analyseIqc } from '../robust/iqc/analysis';
import { certificateOf } from '../tuning/bmi/certificate';
import { reportingCommand, withTolerance } from './arguments';
import { LYAPUNOV_HELP, lyapunovLines } from './lyapunov';
import { readDesignFile } from './files';
import { guaranteeLines } from './iqc';
import { markAnswers, type MarkingOptions } from './marking';
import { printReport } from './output';

type AnalyzeOptions = MarkingOptions & { iqc?: boolean; lyapunov?: boolean };

async function readSource(source: string) {
  if (!holdsLink(source)) return { name: source, ...readDesignFile(source) };
  const warnings: string[] = [];
  const fragment = source.slice(source.indexOf('#'));
  const design = await fragmentToDesign(fragment, (warning) => warnings.push(warning));
  return { name: 'The link', design, warnings };
}

export function addAnalyze(program: Command): void {
  reportingCommand(program, 'analyze')
    .description('evaluate a design, from a file or a link, or mark answers against it')
    .addOption(
      new Option(
        '--answers <sources...>',
        'mark these links, design files, lists of links or folders: only their controllers count',
      ).conflicts('loop'),
    )
    .option('--csv <file>', 'write the marks to this file, not to standard output')
    .addOption(
      new Option('--iqc', 'also bound the gains over the uncertain set, by multipliers').conflicts(
        'answers',
      ),
    )
    .addOption(new Option('--lyapunov', LYAPUNOV_HELP).conflicts('answers'))
    .action(async (source: string, options: AnalyzeOptions) => {
      const { name, design: given, warnings } = await readSource(source);
      const design = withTolerance(given, options);
      if (options.answers) return markAnswers(design, options);
      if (options.csv) throw new InputError('--csv is for marks. Name the answers with --answers.');
      const report = within(name, {}, () => analyze(design));
      const iqc = options.iqc ? within(name, {}, () => analyseIqc(design)) : undefined;
      const lyapunov = options.lyapunov ? certificateOf(design) : undefined;
      printReport(
        design,
        { ...report, warnings: [...warnings, ...report.warnings] },
        options,
        { iqc, lyapunov },
        [...(iqc ? guaranteeLines(iqc) : []), ...(lyapunov ? lyapunovLines(lyapunov) : [])],
      );
    });
}
