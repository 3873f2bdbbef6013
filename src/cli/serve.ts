import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import sirv from 'sirv';
import { range } from '../linalg/matrix';
import { InputError } from '../lti/inputError';
import { wholeNumber } from './arguments';

/** Browsers keep saved work by address, so the port is the same each time unless it is taken. */
const USUAL_PORT = 4730;

async function listenOnFirstFree(server: Server, ports: readonly number[]): Promise<number> {
  for (const port of ports) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      if (!['EADDRINUSE', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? ''))
        throw error;
    }
  }
  throw new InputError(`Port ${ports[0]} is in use or not allowed. Choose another with --port.`);
}

async function serve({ port }: { port?: number }, command: Command): Promise<void> {
  const [word] = command.args;
  if (word !== undefined) {
    const commands = command.parent?.commands.map((other) => other.name()).join(', ');
    throw new InputError(
      `"${word}" is not a command. The commands are ${commands}; see "loopwright --help".`,
    );
  }
  const site = fileURLToPath(new URL('../dist', import.meta.url));
  if (!existsSync(site))
    throw new InputError('The studio has not been built. Run "npm run build".');
  const server = createServer(sirv(site, { etag: true, maxAge: 0 }));
  const chosen = await listenOnFirstFree(
    server,
    port === undefined ? range(20, USUAL_PORT) : [port],
  );
  console.log(`Loopwright is at http://127.0.0.1:${chosen}/`);
  console.error('Press Ctrl+C to stop.');
}

export function addServe(program: Command): void {
  program
    .command('serve', { isDefault: true })
    .description('serve the studio on this machine and print its address (the default)')
    .option(
      '--port <n>',
      `the port; 0 picks any (default: ${USUAL_PORT}, or the next free one)`,
      wholeNumber(0, 65535),
    )
    .allowExcessArguments()
    .action(serve);
}
