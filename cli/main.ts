import { Command } from 'commander';
import { ProblemError } from '../core/common/problem';
import { version } from '../package.json';
import { checkCommand } from './check';
import { drawCommand } from './draw';
import { explainCommand } from './explain';
import { fetchCommand } from './fetch';
import { report } from './io';
import { pathCommand } from './path';
import { queryCommand } from './query';
import { serveCommand } from './serve';

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  throw error;
});

const program = new Command('weitblick')
  .description('A viewer and style engine for mapget feature tiles.')
  .version(version);
for (const command of [
  serveCommand,
  pathCommand,
  checkCommand,
  drawCommand,
  explainCommand,
  queryCommand,
  fetchCommand,
]) {
  program.addCommand(command);
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof ProblemError)) throw error;
  report([error.problem]);
}
