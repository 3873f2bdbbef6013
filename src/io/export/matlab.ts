import { headOf, heading, LASTING, noted, statementsIn, withRole } from './listing';
import type { Dialect, Source } from './listing';
import { fileText, indented, literal } from './plainText';

const matlab: Dialect = {
  number: (value) => literal(value),
  member: (name) => `c.${name}`,
  comment: (text) => `% ${text}`.trimEnd(),
  wrap: (rows) => rows.join(' ...\n    '),
  assign: (target, value) => `${target} = ${value};`,
  when: (condition, statement) => `if ${condition}, ${statement} end`,
  element: (array, index) => `${array}(${index} + 1)`,
  following: (index, length) => `mod(${index} + 1, ${length})`,
};

export const matlabHeading = (source: Source, what: string): string[] =>
  heading(source, what).map(matlab.comment);

/** The function `name`: without arguments it gives a controller at rest, and with them one sample. */
export function matlabFunction({ name, program }: Source): string[] {
  const given = (prefix: string, ...roles: typeof LASTING) =>
    withRole(program, ...roles).map((v) =>
      noted(matlab, `${prefix}${v.name} = ${literal(v.value)};`, v),
    );
  const call = `[c, u] = ${name}(${['c', ...withRole(program, 'input').map((v) => v.name)].join(', ')})`;
  return [
    `function ${call}`,
    ...indented([
      `% Start with c = ${name}(); then once in every sample:`,
      `% ${call};`,
      'if nargin == 0',
      ...indented([
        'c.manual = false;',
        ...given('c.', ...LASTING),
        ...program.lines.flatMap((line) => [
          `c.${line.name} = zeros(${line.length}, 1);`,
          `c.${headOf(line)} = 0;`,
        ]),
        'return',
      ]),
      'end',
      ...given('', 'constant'),
      '',
      ...statementsIn(matlab, program),
      `u = [${withRole(program, 'output')
        .map((v) => matlab.member(v.name))
        .join('; ')}];`,
    ]),
    'end',
  ];
}

/** A function file for MATLAB or Octave, which needs no toolbox. */
export const matlabCode = (source: Source): string =>
  fileText([
    ...matlabHeading(source, 'A controller for MATLAB or Octave'),
    '',
    ...matlabFunction(source),
  ]);
