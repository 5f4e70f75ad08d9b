import { Option } from 'commander';
import { ProblemError } from '../core/common/problem';
import { didYouMean } from '../core/common/suggest';
import { parseBool } from '../core/style/fields/types';
import type { OptionValue, OptionValues, Sheet } from '../core/style/sheet';
import { collect } from './arguments';
import { report } from './io';

export function optionFlag(): Option {
  return new Option('--option <id=value>', 'set an option of the sheet (repeatable)').argParser(
    collect,
  );
}

export function readOptionValues(sheet: Sheet, assignments: string[] = []): OptionValues {
  const values = new Map<string, OptionValue>();
  for (const assignment of assignments) {
    const [id, ...rest] = assignment.split('=');
    const text = rest.join('=');
    const option = sheet.options.find((candidate) => candidate.id === id);
    if (rest.length === 0) throw new ProblemError({ message: `Write --option ${id}=VALUE.` });
    if (!option) {
      const mend = didYouMean(
        id,
        sheet.options.map((it) => it.id),
      );
      report([
        { severity: 'warning', file: sheet.file, message: `There is no option "${id}".`, mend },
      ]);
      continue;
    }
    const value = option.type === 'bool' ? parseBool(text) : text;
    if (value === undefined)
      throw new ProblemError({ message: `The option "${id}" takes true or false.` });
    values.set(id, value);
  }
  return Object.fromEntries(values);
}
