import type { Design } from '../../design/design';
import { withStates } from '../../views/fitted';
import { implement } from '../../views/sampled/implementation';
import { assess } from '../../views/sampled/preview';
import type { Sampling } from '../../views/sampled/settings';
import { cCode } from './c';
import type { Language } from './languages';
import type { Source } from './listing';
import { matlabCode } from './matlab';
import { loopName, matlabLoop } from './matlabLoop';
import { codeName, shortened } from './plainText';
import { pythonCode } from './python';
import { pythonLoop } from './pythonLoop';
import { structuredText } from './structuredText';

const GENERATORS: Record<Language, readonly [(source: Source) => string, extension: string]> = {
  c: [cCode, 'c'],
  st: [structuredText, 'st'],
  python: [pythonCode, 'py'],
  matlab: [matlabCode, 'm'],
  'python-loop': [pythonLoop, 'py'],
  'matlab-loop': [matlabLoop, 'm'],
};

export interface CodeFile {
  readonly name: string;
  readonly text: string;
}

/** Discretises a design's controller and checks the sampled loop. The code is named after `name` or the title. */
export function sourceOf(
  design: Design,
  sampling: Sampling,
  name = shortened(design.title ?? ''),
): Source {
  const { design: finite, basis } = withStates(design);
  const implementation = implement(finite, sampling);
  return { ...implementation, name: codeName(name), assessment: assess(implementation, basis) };
}

export function generate(source: Source, language: Language): CodeFile {
  const [generator, extension] = GENERATORS[language];
  const stem = language.endsWith('-loop') ? loopName(source.name) : source.name;
  return { name: `${stem}.${extension}`, text: generator(source) };
}
