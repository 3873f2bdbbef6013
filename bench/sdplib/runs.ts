import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readSdpa, sdpaStatus } from '../../src/io/sdpa';
import type { SdpSolver } from '../../src/optim/sdp/choices';
import { solveSdp } from '../../src/optim/sdp/methods';
import { worstOf } from '../../src/optim/sdp/optimality';
import { finish } from '../../src/optim/sdp/solver';

export interface Answer {
  readonly status: string;
  readonly objective: number;
  /** The largest DIMACS error. */
  readonly error: number;
  readonly steps: number;
  readonly seconds: number;
}

/** The CPU time of reading and solving, with the compiler's threads. */
export function inProcess(path: string, solver: SdpSolver): Answer {
  const before = process.cpuUsage();
  const { status, objective, dimacs, iteration } = finish(
    solveSdp(readSdpa(readFileSync(path)), { solver }),
  );
  const { user, system } = process.cpuUsage(before);
  return {
    status: sdpaStatus(status),
    objective,
    error: worstOf(dimacs),
    steps: iteration,
    seconds: (user + system) / 1e6,
  };
}

/** The time that the command reports, during which its code is still being compiled. */
export function byCommand(path: string, solver: SdpSolver): Answer {
  const command = ['dist-cli/loopwright.js', 'sdp', path, '--json', '--solver', solver];
  const {
    stdout,
    stderr,
    status: exit,
  } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (exit !== 0) throw new Error(stderr);
  const { status, objective, dimacs, iterations, seconds } = JSON.parse(stdout);
  return {
    status,
    objective: objective ?? NaN,
    error: worstOf(dimacs),
    steps: iterations,
    seconds,
  };
}

/** By exit status. CSDP's primal problem is SDPA's dual. */
const CSDP_STATUS = ['optimal', 'dual infeasible', 'primal infeasible', 'inaccurate'];

/** The CPU time of the whole process, on one thread. */
export function byCsdp(path: string): Answer {
  const { stdout, stderr, status } = spawnSync('bash', ['-c', 'time csdp "$0"', path], {
    encoding: 'utf8',
    env: {
      ...process.env,
      OPENBLAS_NUM_THREADS: '1',
      OMP_NUM_THREADS: '1',
      TIMEFORMAT: '%3U %3S',
      LC_ALL: 'C',
    },
  });
  if (!stdout.includes('CSDP')) throw new Error(`CSDP did not run. Install coinor-csdp. ${stderr}`);
  const numbers = (text = 'NaN') => text.trim().split(/\s+/).map(Number);
  const [user, system] = numbers(stderr);
  return {
    status: CSDP_STATUS[status ?? -1] ?? 'stalled',
    objective: numbers(/Dual objective value:(.*)/.exec(stdout)?.[1])[0],
    error: worstOf(numbers(/DIMACS error measures:(.*)/.exec(stdout)?.[1])),
    steps: stdout.split('Iter:').length - 2,
    seconds: user + system,
  };
}
