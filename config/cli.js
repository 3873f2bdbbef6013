// Runs the command line from a checkout, built from the present source.
await import('./install.js');
await import('./build-cli.js');

const [first = 'serve'] = process.argv.slice(2);
if (first === 'serve' || first.startsWith('--port')) {
  const { build } = await import('vite');
  await build({ logLevel: 'error' });
}

// npm runs scripts in the package's folder; file names are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../dist-cli/loopwright.js');
