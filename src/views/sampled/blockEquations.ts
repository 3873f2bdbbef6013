import { range, type Matrix } from '../../linalg/matrix';
import { inBlock } from '../../loop/interconnection';
import { requireStates } from '../../lti/irrational/part';
import { toStateSpace, type System } from '../../lti/system';
import { scalarPid, type ScalarPid } from '../pidGains';
import { inputsOf } from './controllerBlocks';
import { discretise, substitution, type Discretisation } from './discretise';
import { Equations, nonZero, term, type Variable } from './equations';
import { inSamples } from './recurrence';
import type { Split } from './split';

interface Ports {
  readonly name: string;
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
}

/** A PID term by term, with its gains as named constants. */
function addPid(to: Equations, ports: Ports, gains: ScalarPid, how: Discretisation): void {
  const { name, inputs, outputs } = ports;
  const { kp, ki, kd, tf, weights } = gains;
  const { step, weight } = substitution(how);
  const constant = (prefix: string, value: number, note: string) =>
    to.declare('constant', prefix, name, `${name}: ${note}`, value);
  const local = (prefix: string) => to.declare('local', prefix, name);
  const error = (prefix: string, by?: Variable) =>
    weights ? to.define(local(prefix), [term(inputs[0], 1, by), term(inputs[1], -1)]) : inputs[0];

  const b = weights && constant('WP', weights.b, 'set-point weight b');
  const terms = [term(error('ep', b), 1, constant('KP', kp, 'proportional gain'))];
  if (ki !== 0) {
    const gain = constant('KI', ki * step, 'integral gain, per sample');
    const [e, sum] = [error('ei'), to.declare('state', 'integral', name)];
    to.increments.set(sum, [term(e, 1, gain)]);
    terms.push(term(sum), term(e, weight, gain));
  }
  if (kd !== 0) {
    const c = weights && constant('WD', weights.c, 'set-point weight c');
    const lag = tf + weight * step;
    const share = how.method === 'zoh' ? -Math.expm1(-step / tf) : step / lag;
    const filtered = to.declare('state', 'filtered', name);
    const change = to.define(local('change'), [term(error('ed', c)), term(filtered, -1)]);
    terms.push(term(change, 1, constant('KD', kd / lag, 'derivative gain over its filter time')));
    to.increments.set(filtered, [
      term(change, 1, constant('KF', share, 'filter rate, per sample')),
    ]);
  }
  to.define(outputs[0], terms);
}

/** A dead time as whole samples and a straight line between the two nearest. */
function addDelay(to: Equations, name: string, time: number, T: number) {
  const { whole, rest } = inSamples(time, T);
  const source = to.declare('local', 'early', name);
  const reading = whole > 0 ? to.declare('local', 'oldest', name) : source;
  if (whole > 0) to.lines.push({ name: to.name('line', name), length: whole, reading, source });
  if (rest === 0) return { source, delayed: reading };
  const older = to.declare('state', 'older', name);
  to.increments.set(older, [term(reading), term(older, -1)]);
  const mix = [term(reading, 1 - rest / T), term(older, rest / T)];
  return { source, delayed: to.define(to.declare('local', 'late', name), mix) };
}

function addSystem(to: Equations, ports: Ports, system: System, how: Discretisation): void {
  requireStates(system, 'Code for a controller');
  const delays = system.delays.map((time) => addDelay(to, ports.name, time, how.sampleTime));
  const { A, B, C, D } = discretise(toStateSpace(system), how);
  const states = range(A.rows, 1).map((k) => to.declare('state', `x${k}`, ports.name));
  const inputs = [...delays.map(({ delayed }) => delayed), ...ports.inputs];
  const row = (M: Matrix, i: number, of: readonly Variable[]) =>
    // A block that reads a signal twice has its whole gain in both columns.
    of.flatMap((v, j) => (of.indexOf(v) === j ? term(v, M.data[i * M.cols + j]) : []));
  states.forEach((x, i) =>
    to.increments.set(x, nonZero([...row(A, i, states), ...row(B, i, inputs)])),
  );
  [...delays.map(({ source }) => source), ...ports.outputs].forEach((y, i) =>
    to.define(y, [...row(C, i, states), ...row(D, i, inputs)]),
  );
}

/** The difference equations of the controller, block by block. */
export function controllerEquations(split: Split, how: Discretisation): Equations {
  const equations = new Equations();
  const { signals } = split.family;
  const known = new Map<string, Variable>();
  const signal = (channel: string) => {
    const variable = known.get(channel) ?? equations.declare('local', 'sig', channel);
    known.set(channel, variable);
    return variable;
  };
  for (const channel of split.inputs) {
    known.set(channel, equations.declare('input', 'in', channel, `the signal ${channel}`));
    equations.inputs.push(signal(channel));
  }
  for (const channel of split.outputs) {
    const raw = equations.declare('local', 'raw', channel);
    const limited = equations.declare('output', 'out', channel, `the signal ${channel}`);
    known.set(channel, equations.define(limited, [term(raw)]));
    equations.outputs.push({ limited, raw, channel });
  }
  const written = (channel: string) =>
    equations.outputs.find((output) => output.channel === channel)?.raw ?? signal(channel);
  for (const block of split.blocks) {
    const ports = {
      name: block.name,
      inputs: signals.channels(inputsOf(block)).map(signal),
      outputs: signals.channels(block.out).map(written),
    };
    inBlock(block, () => {
      const gains = how.method === 'matched' ? undefined : scalarPid(block, split.family);
      if (gains) addPid(equations, ports, gains, how);
      else addSystem(equations, ports, split.loop.block(block.name).system, how);
    });
  }
  return equations;
}
