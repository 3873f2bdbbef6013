// Solver quality and speed on COMPleib: npm run bench -- FOLDER [--units] [--warm] [--only PATTERN]
import { resolve } from 'node:path';
import { Command } from 'commander';
import { kindOf, readRows } from './compleib/problems';
import { benchQuality, warmUp } from './compleib/quality';
import { benchUnits } from './compleib/units';

new Command('npm run bench --')
  .argument('<folder>', 'the plants as JSON files, with best-known.json')
  .option('--units', 'tune the small static H∞ rows again in other units')
  .option('--warm', 'first tune the small static rows untimed, so that the code is compiled')
  .option(
    '--only <pattern>',
    'a regular expression on "kind plant/order", such as "static|AC6/"',
    '',
  )
  .action(
    (path: string, { units, warm, only }: { units?: boolean; warm?: boolean; only: string }) => {
      const folder = resolve(process.env.INIT_CWD ?? '.', path);
      const rows = readRows(folder).filter((row) =>
        new RegExp(only).test(`${kindOf(row)} ${row.plant}/${row.order}`),
      );
      if (warm) warmUp(folder);
      (units ? benchUnits : benchQuality)(folder, rows);
    },
  )
  .parse(process.argv);
