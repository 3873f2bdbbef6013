import { headOf, heading, LASTING, noted, statementsIn, withRole } from './listing';
import type { Dialect, Source } from './listing';
import { fileText, indented, literal } from './plainText';

const dialectFor = (precision: 'double' | 'float'): Dialect => ({
  number: (value) => literal(value, precision) + (precision === 'float' ? 'f' : ''),
  member: (name) => `c->${name}`,
  comment: (text) => `/* ${text} */`,
  wrap: (rows) => rows.join('\n    '),
  assign: (target, value) => `${target} = ${value};`,
  when: (condition, statement) => `if (${condition}) { ${statement} }`,
  element: (array, index) => `${array}[${index}]`,
  following: (index, length) => `(${index} + 1u) % ${length}u`,
});

/** One C99 file without includes, allocation or global state. */
export function cCode(source: Source): string {
  const { name, program, sampling } = source;
  const real = sampling.precision ?? 'double';
  const c = dialectFor(real);
  const macro = name.toUpperCase();
  const inputs = withRole(program, 'input');
  const fields = (...roles: typeof LASTING) =>
    withRole(program, ...roles).map((v) => noted(c, `${real} ${v.name};`, v));
  const init = `void ${name}_init(${name} *c)`;
  const step = `void ${name}_step(${[`${name} *c`, ...inputs.map((v) => `${real} ${v.name}`)].join(', ')})`;
  const read = program.statements.flatMap((s) => ('value' in s ? s.value.map(({ of }) => of) : []));
  const usage = [
    '',
    `  ${name} c;`,
    `  ${name}_init(&c);`,
    '  ... then once in every sample:',
    `  ${name}_step(${['&c', ...inputs.map((v) => v.name)].join(', ')});`,
    `  ... and apply c.${withRole(program, 'output')[0].name}`,
    '',
    `To use this file as its own header, define ${macro}_HEADER first.`,
  ];
  return fileText([
    '/*',
    ...[...heading(source, 'A controller in C99'), ...usage].map((line) => ` * ${line}`.trimEnd()),
    ' */',
    '',
    `#define ${macro}_SAMPLE_TIME ${c.number(sampling.sampleTime)}`,
    '',
    'typedef struct {',
    ...indented([
      ...fields('output'),
      'int manual;  /* 0 for automatic mode */',
      ...fields('setting', 'state'),
      ...program.lines.flatMap((line) => [
        `${real} ${line.name}[${line.length}];`,
        `unsigned ${headOf(line)};`,
      ]),
    ]),
    `} ${name};`,
    '',
    `${init};`,
    `${step};`,
    '',
    `#ifndef ${macro}_HEADER`,
    '',
    init,
    '{',
    ...indented([
      'c->manual = 0;',
      ...withRole(program, ...LASTING).map((v) => c.assign(c.member(v.name), c.number(v.value))),
      ...program.lines.flatMap((line) => [
        `for (unsigned k = 0u; k < ${line.length}u; k++) { c->${line.name}[k] = ${c.number(0)}; }`,
        `c->${headOf(line)} = 0u;`,
      ]),
    ]),
    '}',
    '',
    step,
    '{',
    ...indented([
      ...withRole(program, 'constant').map((v) =>
        noted(c, `const ${real} ${v.name} = ${c.number(v.value)};`, v),
      ),
      ...withRole(program, 'local').map((v) => `${real} ${v.name};`),
      ...inputs.filter((v) => !read.includes(v)).map((v) => `(void)${v.name};`),
      '',
      ...statementsIn(c, program),
    ]),
    '}',
    '',
    '#endif',
  ]);
}
