// A strict interpreter for the part of IEC 61131-3 Structured Text that a function block of ours may use.

const TOKEN =
  /\s*(\(\*[^]*?\*\)|\d+\.\d+(?:E[-+]?\d+)?|\d+|[A-Za-z](?:_?[A-Za-z\d])*|:=|\.\.|[-+*<>()[\]:;])/gy;
const SECTIONS = ['VAR_INPUT', 'VAR_OUTPUT', 'VAR_TEMP', 'VAR'];

/** Compiles a function block. Every operation must have operands of one type, as the standard demands. */
export function functionBlock(source) {
  const all = [...source.matchAll(TOKEN)];
  if (all.map(([text]) => text).join('') !== source.trimEnd()) throw new Error('Bad token.');
  if (all.some(([, token]) => token.slice(2, -2).match(/\(\*|\/\*/)))
    throw new Error('Nested comment.');
  const tokens = all
    .map(([, token]) => token.toUpperCase())
    .filter((token) => !token.startsWith('(*'));
  let at = 0;
  const accept = (token) => tokens[at] === token && ++at;
  const fail = (what) => {
    throw new Error(`${what} near ${tokens.slice(Math.max(at - 4, 0), at + 3).join(' ')}`);
  };
  const need = (token) => accept(token) || fail(`${token} expected`);
  const variables = new Map();

  function place() {
    const variable = variables.get(tokens[at++]) ?? fail('Undeclared');
    const index =
      variable.values.length > 1 || tokens[at] === '[' ? need('[') && typed('INT') : () => 0;
    if (variable.array) need(']');
    return { variable, index: () => (index() in variable.values ? index() : fail('Out of range')) };
  }

  function primary() {
    if (accept('(')) {
      const inner = expression();
      return need(')') && inner;
    }
    if (accept('-')) {
      const { type, value } = primary();
      return { type, value: () => -value() };
    }
    if (/^\d/.test(tokens[at])) {
      const text = tokens[at++];
      return { type: text.includes('.') ? 'REAL' : 'INT', value: () => Number(text) };
    }
    const { variable, index } = place();
    return {
      type: variable.type,
      value: () => variable.values[index()] ?? fail('Read before written'),
    };
  }

  const level = (operand, operators) => () => {
    let left = operand();
    while (tokens[at] in operators) {
      const [symbol, a, b] = [tokens[at++], left, operand()];
      if (a.type !== b.type || (symbol === 'MOD' && a.type !== 'INT')) fail('Mixed types');
      left = {
        type: '<>'.includes(symbol) ? 'BOOL' : a.type,
        value: () => operators[symbol](a.value(), b.value()),
      };
    }
    return left;
  };
  const product = level(primary, { '*': (a, b) => a * b, MOD: (a, b) => a % b });
  const sum = level(product, { '+': (a, b) => a + b, '-': (a, b) => a - b });
  const expression = level(sum, { '<': (a, b) => a < b, '>': (a, b) => a > b });

  function typed(wanted) {
    const { type, value } = expression();
    return type === wanted ? value : fail(`${wanted} expected`);
  }

  function statements(end) {
    const actions = [];
    while (!accept(end)) {
      if (accept('IF')) {
        const [condition, , body] = [typed('BOOL'), need('THEN'), statements('END_IF')];
        actions.push(() => condition() && body());
      } else {
        const [{ variable, index }] = [place(), need(':=')];
        if (['VAR_INPUT', 'CONSTANT'].includes(variable.section)) fail('Read-only');
        const value = typed(variable.type);
        actions.push(() => (variable.values[index()] = value()));
      }
      need(';');
    }
    return () => actions.forEach((action) => action());
  }

  function declaration(section) {
    const [name] = [tokens[at++], need(':')];
    if (variables.has(name)) fail('Declared twice');
    const array = accept('ARRAY') && need('[') && need('0') && need('..');
    const length = array ? Number(tokens[at++]) + 1 : 1;
    if (array) [']', 'OF'].forEach(need);
    const type =
      { LREAL: 'REAL', REAL: 'REAL', INT: 'INT', BOOL: 'BOOL' }[tokens[at++]] ?? fail('Type');
    const first = accept(':=') ? typed(type)() : 0;
    variables.set(name, { section, type, array, values: Array(length).fill(first) });
    need(';');
  }

  need('FUNCTION_BLOCK');
  at++;
  while (SECTIONS.includes(tokens[at])) {
    const keyword = tokens[at++];
    const section = accept('CONSTANT') ? 'CONSTANT' : keyword;
    while (!accept('END_VAR')) declaration(section);
  }
  const body = statements('END_FUNCTION_BLOCK');
  if (at < tokens.length) fail('Text after the end');
  const inSection = (name) => [...variables.values()].filter(({ section }) => section === name);
  return (inputs) => {
    inputs.forEach((value, k) => (inSection('VAR_INPUT')[k].values[0] = value));
    inSection('VAR_TEMP').forEach(({ values }) => values.fill(undefined));
    body();
    return inSection('VAR_OUTPUT').map(({ values }) => values[0]);
  };
}
