import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generate } from '../../../src/io/export';
import { withRole } from '../../../src/io/export/listing';
import { functionBlock } from './structuredText';

const STRICT =
  '-std=c99 -pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Wshadow -Wmissing-prototypes -Werror'.split(
    ' ',
  );

function inFolder(files, action) {
  const cwd = mkdtempSync(join(tmpdir(), 'loopwright-'));
  try {
    for (const { name, text } of files) writeFileSync(join(cwd, name), text);
    return action((command, args, input) =>
      execFileSync(command, args, { cwd, input, encoding: 'utf8' }),
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const namesOf = ({ program }, role) => withRole(program, role).map(({ name }) => name);

/** Runs Python that has imported the exported file as `m`, and returns the JSON that it prints. */
export function python(source, language, script, input) {
  const file = generate(source, language);
  const whole = `import json, sys, ${file.name.slice(0, -3)} as m\n${script}`;
  return JSON.parse(
    inFolder([file], (run) =>
      run('python3', ['-S', '-W', 'error', '-c', whole], JSON.stringify(input)),
    ),
  );
}

/** Each takes rows of the inputs, the manual flag and the first manual value, and returns rows of outputs. */
export const RUNNERS = {
  c(source, rows) {
    const { name, sampling } = source;
    const file = generate(source, 'c');
    const [count, real] = [namesOf(source, 'input').length, sampling.precision ?? 'double'];
    const main = `#include <stdio.h>
#define ${name.toUpperCase()}_HEADER
#include "${file.name}"
int main(void) {
  ${name} c;
  double v[${count + 2}];
  ${name}_init(&c);
  for (;;) {
    for (int k = 0; k < ${count + 2}; k++) if (scanf("%lf", v + k) != 1) return 0;
    c.manual = v[${count}] > 0;
    c.${namesOf(source, 'setting')[0]} = (${real})v[${count + 1}];
    ${name}_step(&c, ${namesOf(source, 'input').map((_, k) => `(${real})v[${k}]`)});
    ${namesOf(source, 'output')
      .map((output) => `printf("%.17g ", (double)c.${output});`)
      .join('')}
    puts("");
  }
}\n`;
    const printed = inFolder([file, { name: 'main.c', text: main }], (run) => {
      run('gcc', [...STRICT, 'main.c', file.name, '-o', 'main']);
      return run('./main', [], rows.flat().join(' '));
    });
    return printed
      .trim()
      .split('\n')
      .map((line) => line.trim().split(' ').map(Number));
  },
  python(source, rows) {
    const script = `c, rows = m.Controller(), []
for *inputs, c.manual, c.${namesOf(source, 'setting')[0]} in json.load(sys.stdin):
    rows.append(c.step(*inputs))
print(json.dumps(rows))`;
    return python(source, 'python', script, rows).map((row) => [row].flat());
  },
  st: (source, rows) => rows.map(functionBlock(generate(source, 'st').text)),
};
