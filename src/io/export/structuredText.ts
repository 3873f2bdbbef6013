import type { Role } from '../../views/sampled/equations';
import {
  headOf,
  heading,
  noted,
  statementsIn,
  withRole,
  type Dialect,
  type Source,
} from './listing';
import { fileText, indented, literal } from './plainText';

const dialectFor = (precision: 'double' | 'float'): Dialect => ({
  number: (value) => literal(value, precision).toUpperCase(),
  member: (name) => name,
  comment: (text) => `(* ${text} *)`,
  wrap: (rows) => rows.join('\n    '),
  assign: (target, value) => `${target} := ${value};`,
  when: (condition, statement) => `IF ${condition} THEN ${statement} END_IF;`,
  element: (array, index) => `${array}[${index}]`,
  following: (index, length) => `(${index} + 1) MOD ${length}`,
});

/** An IEC 61131-3 function block, without any vendor's extensions. */
export function structuredText(source: Source): string {
  const { name, program, sampling } = source;
  const st = dialectFor(sampling.precision ?? 'double');
  const real = sampling.precision === 'float' ? 'REAL' : 'LREAL';
  const declared = (role: Role) =>
    withRole(program, role).map((v) => {
      const first = v.value === 0 && role !== 'constant' ? '' : ` := ${st.number(v.value)}`;
      return noted(st, `${v.name} : ${real}${first};`, v);
    });
  const section = (keyword: string, lines: readonly string[]) => [
    keyword,
    ...indented(lines),
    'END_VAR',
  ];
  const buffers = program.lines.flatMap((line) => [
    `${line.name} : ARRAY[0..${line.length - 1}] OF ${real};`,
    `${headOf(line)} : INT;`,
  ]);
  const usage = 'Call it once in every cycle of a task that runs at the sample time.';
  return fileText([
    '(*',
    ...indented([...heading(source, 'A controller in IEC 61131-3 Structured Text'), '', usage]),
    '*)',
    `FUNCTION_BLOCK ${name}`,
    ...section('VAR_INPUT', [...declared('input'), 'manual : BOOL;', ...declared('setting')]),
    ...section('VAR_OUTPUT', declared('output')),
    ...section('VAR', [...declared('state'), ...buffers]),
    ...section('VAR_TEMP', declared('local')),
    ...section('VAR CONSTANT', declared('constant')),
    '',
    ...statementsIn(st, program),
    'END_FUNCTION_BLOCK',
  ]);
}
