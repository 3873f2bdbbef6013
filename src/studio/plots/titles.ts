import type { PlotSpec, PlotType } from '../../views/plotSpec';
import { channelName, listed } from './kinds/style';
import type { Wiring } from './kinds/subject';

export const TYPE_NAMES: Record<PlotType, string> = {
  step: 'Step response',
  impulse: 'Impulse response',
  ramp: 'Ramp response',
  initial: 'Initial-state response',
  bode: 'Bode',
  nyquist: 'Nyquist',
  nichols: 'Nichols',
  gain: 'Gain',
  error: 'Tracking error',
  gang: 'Gang of four',
  poles: 'Poles and zeros',
  locus: 'Root locus',
};

function nameOf({ type, from, to, at, block }: PlotSpec, { main, aliases }: Wiring): string {
  const is = (names: readonly string[], role: readonly string[]) => listed(names) === listed(role);
  const isVector = (names: readonly string[]) =>
    names.length > 1 || (aliases.signals.widths.get(names[0]) ?? 1) > 1;
  if (type === 'step' && main.controlled) {
    if (is(from, main.control) && is(to, main.response)) return 'Load disturbance';
    if (is(from, main.reference) && is(to, main.control)) return 'Control effort';
  }
  if (type === 'poles' && !block && (from.length === 0 || isVector(from) || isVector(to)))
    return 'Poles';
  const several =
    type === 'bode' ? isVector(at) : type === 'gain' && isVector(from) && isVector(to);
  return several ? 'Singular values' : TYPE_NAMES[type];
}

/** What a plot is, and of which signals. */
export function titleOf(spec: PlotSpec, wiring: Wiring): { name: string; of: string } {
  const { type, from, to, at, open, block } = spec;
  const name = nameOf(spec, wiring);
  const source = () => {
    if (type === 'initial') return channelName([block ?? ''], to);
    if (type === 'gang') return `at ${listed(from)} and ${listed(to)}`;
    if (block) return `of ${block}`;
    if (name === 'Poles') return 'closed loop';
    return at.length > 0 ? `loop at ${listed(at)}` : channelName(from, to);
  };
  return { name, of: source() + (open.length > 0 ? `, open at ${listed(open)}` : '') };
}
