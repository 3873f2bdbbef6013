import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { Design } from '../design/design';
import { diagnose } from '../design/diagnose';
import { describeScenario } from '../design/uncertainty';
import { InputError } from '../lti/inputError';
import type { Bounds, Certificate, Verdict } from '../robust/bounds/certificate';
import { coordinate, MOST_PROVERS, TOLERANCE } from '../robust/bounds/coordinate';
import { sidesOf } from '../robust/bounds/rounding';
import { numberThat, wholeNumber } from './arguments';
import { readDesignFile } from './files';
import { columns, figure, printable } from './output';
import { startProvers } from './threads';

interface Options {
  readonly tolerance: number;
  readonly timeLimit: number;
  readonly threads?: number;
  readonly json?: boolean;
  readonly check?: boolean;
}

const USUAL_TIME_LIMIT = 300;
/** Seconds between two lines of progress. */
const PROGRESS = 2;

const wordFor = (verdict: Verdict | null, yes: string, no: string) =>
  verdict === null ? '' : verdict === 'undecided' ? verdict : verdict ? yes : no;

const namedBounds = ({ abscissa, distance, goals }: Certificate) => [
  { name: 'abscissa', met: null, ...abscissa },
  { name: 'distance', met: null, ...distance },
  ...goals,
];

function ends(bounds: Bounds): string {
  const { found, proven } = sidesOf(bounds, 5);
  return (bounds.attained === 'lower' ? [found, proven] : [proven, found]).map(figure).join(' to ');
}

const place = ({ worst, model }: Bounds) =>
  Object.keys(worst).length > 0
    ? `worst found at ${describeScenario({ point: worst, model }, 7)}`
    : '';

function describe(certificate: Certificate): string[] {
  const { robustlyStable, complete, stopped, tolerance, boxes, seconds, notes } = certificate;
  const all = namedBounds(certificate);
  const rows = all.map((bounds) => [
    bounds.name,
    ends(bounds),
    bounds.closed ? 'closed' : 'open',
    wordFor(bounds.met, 'proven met', 'MISSED'),
    place(bounds),
  ]);
  const share = `${figure(100 * tolerance)}%`;
  const early = stopped === 'time limit' ? 'The time limit was reached' : 'Stopped';
  const remarks = new Map(
    all.flatMap(({ name, note }) => (note ? [[note, name] as const] : [])).reverse(),
  );
  return [
    `Robust stability is ${wordFor(robustlyStable, 'proven', 'REFUTED: the box holds an unstable loop')}.`,
    ...columns(rows),
    '',
    ...[...remarks].reverse().map(([note, name]) => `${name}: ${note}`),
    ...notes,
    complete
      ? `Every pair of bounds is within ${share}.`
      : `${stopped ? `${early}. ` : ''}The bounds are valid, but those marked open are not within ${share}.`,
    `${boxes} boxes, ${seconds.toFixed(2)} s.`,
  ];
}

/** Certifies on threads. Ctrl+C, which npm passes on a second time, ends the search and leaves its bounds. */
async function certifyOnThreads(design: Design, options: Options): Promise<Certificate> {
  const {
    tolerance,
    timeLimit,
    threads = Math.min(availableParallelism(), MOST_PROVERS),
  } = options;
  const stop = new AbortController();
  const interrupt = () => stop.abort();
  let due = PROGRESS;
  const onProgress = (now: Certificate) => {
    if (now.seconds < due) return;
    due = now.seconds + PROGRESS;
    const open = namedBounds(now).filter(({ closed }) => !closed);
    const gaps = open.map((bounds) => `; ${bounds.name} ${ends(bounds)}`).join('');
    console.error(printable(`${now.seconds.toFixed(0)} s, ${now.boxes} boxes${gaps}`));
  };
  const { provers, close } = startProvers(threads);
  process.on('SIGINT', interrupt);
  try {
    return await coordinate(design, provers, {
      tolerance,
      timeLimit,
      signal: stop.signal,
      onProgress,
    });
  } finally {
    process.off('SIGINT', interrupt);
    await close();
  }
}

async function certifyFile(file: string, options: Options): Promise<void> {
  const { design, warnings } = readDesignFile(file);
  const [problem] = diagnose(design);
  if (problem) throw new InputError(`${file}: ${problem.message}`);
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`));
  const certificate = await certifyOnThreads(design, options);
  const verdicts = [certificate.robustlyStable, ...certificate.goals.map(({ met }) => met ?? true)];
  if (options.check && verdicts.some((verdict) => verdict !== true)) process.exitCode = 1;
  console.log(
    options.json ? JSON.stringify(certificate) : describe(certificate).map(printable).join('\n'),
  );
}

export function addCertify(program: Command): void {
  program
    .command('certify')
    .description('bound the worst case over the uncertain parameters, with proof')
    .argument('<file>', 'a design file')
    .option(
      '--tolerance <share>',
      'the relative gap at which two bounds count as closed',
      numberThat(
        (share) => share >= TOLERANCE.least && share <= TOLERANCE.most,
        `a share from ${TOLERANCE.least} to ${TOLERANCE.most}, such as 0.01 for 1%`,
      ),
      TOLERANCE.usual,
    )
    .option(
      '--time-limit <seconds>',
      'when to stop with the bounds so far',
      numberThat((seconds) => seconds >= 0, 'a number of seconds'),
      USUAL_TIME_LIMIT,
    )
    .option(
      '--threads <n>',
      `how many boxes to examine at once (default: one for each core, up to ${MOST_PROVERS})`,
      wholeNumber(1, 256),
    )
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .option('--check', 'exit with status 1 unless stability and every goal are proven')
    .action(certifyFile);
}
