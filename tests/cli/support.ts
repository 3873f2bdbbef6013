import { spawnSync } from 'node:child_process';
import '../../config/build-cli.js';

const executable = new URL('../../dist-cli/loopwright.js', import.meta.url).pathname;

/** Runs the command line, built from the present source. */
export function loopwright(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [executable, ...args], {
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}
