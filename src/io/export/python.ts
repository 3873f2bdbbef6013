import { headOf, heading, LASTING, noted, statementsIn, withRole } from './listing';
import type { Dialect, Source } from './listing';
import { fileText, indented, literal } from './plainText';

const python: Dialect = {
  number: (value) => literal(value),
  member: (name) => `self.${name}`,
  comment: (text) => `# ${text}`.trimEnd(),
  wrap: (rows) => `(${rows.join('\n    ')})`,
  assign: (target, value) => `${target} = ${value}`,
  when: (condition, statement) => `if ${condition}:\n    ${statement}`,
  element: (array, index) => `${array}[${index}]`,
  following: (index, length) => `(${index} + 1) % ${length}`,
};

export const pythonHeading = (source: Source, what: string): string[] =>
  heading(source, what).map(python.comment);

/** The constants and the class `Controller`. */
export function pythonClass({ program }: Source): string[] {
  const given = (prefix: string, ...roles: typeof LASTING) =>
    withRole(program, ...roles).map((v) =>
      noted(python, `${prefix}${v.name} = ${literal(v.value)}`, v),
    );
  const outputs = withRole(program, 'output').map(({ name }) => python.member(name));
  return [
    ...given('', 'constant'),
    '',
    '',
    'class Controller:',
    ...indented([
      'def __init__(self):',
      ...indented([
        'self.manual = False',
        ...given('self.', ...LASTING),
        ...program.lines.flatMap((line) => [
          `self.${line.name} = [0.0] * ${line.length}`,
          `self.${headOf(line)} = 0`,
        ]),
      ]),
      '',
      `def step(${['self', ...withRole(program, 'input').map(({ name }) => name)].join(', ')}):`,
      ...indented([
        `"""Call this once in every sample. It returns the output${outputs.length > 1 ? 's' : ''}."""`,
        ...statementsIn(python, program),
        `return ${outputs.join(', ')}`,
      ]),
    ]),
  ];
}

/** A module that needs nothing but Python itself. */
export const pythonCode = (source: Source): string =>
  fileText([...pythonHeading(source, 'A controller in Python'), '', ...pythonClass(source)]);
