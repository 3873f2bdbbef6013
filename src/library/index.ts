// What the package exports. Bad input throws an error named `InputError`, which says where and why.
import { diagnose } from '../design/diagnose';
import { readDesign } from '../design/read';
import { analyze as report } from '../design/report';
import { formatDesign, parseDesign } from '../design/text';
import { InputError } from '../lti/inputError';
import { certify as prove } from '../robust/bounds/certify';
import { tuneWatched } from './tuning';
import type { Certificate, CertifyOptions, Design, Report, Tuned, TuneOptions } from './types';

export type * from './types';

function checked(given: Design) {
  const design = readDesign(given);
  const [problem] = diagnose(design);
  if (problem) throw new InputError(problem.message, problem.place);
  return design;
}

/** Reads the text or the bytes of a design file. */
export function parse(file: string | Uint8Array): Design {
  return parseDesign(file);
}

/** The text of a design file. */
export function format(design: Design): string {
  return formatDesign(readDesign(design));
}

/** Evaluates a design as it stands, at its nominal parameters. */
export function analyze(design: Design): Report {
  return report(checked(design));
}

/** Tunes a design, robustly if it is uncertain. The result is that of `loopwright tune`. */
export async function tune(design: Design, options: TuneOptions = {}): Promise<Tuned> {
  return tuneWatched(checked(design), options);
}

/** Bounds the worst case over the uncertain parameters, as `loopwright certify` does. */
export async function certify(design: Design, options: CertifyOptions = {}): Promise<Certificate> {
  const { tolerance, signal, onProgress } = options;
  return prove(checked(design), { tolerance, signal, onProgress: (now) => onProgress?.(now) });
}
