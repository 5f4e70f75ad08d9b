import type { Problem } from '../common/problem';

/** A problem that may strike many features. `feature` names the first one. */
export interface CountedProblem extends Problem {
  count: number;
}

/** Gathers the problems of a styling run, one entry for each place and cause. */
export class ProblemLog {
  private readonly entries = new Map<string, CountedProblem>();

  constructor(private readonly maxEntries = 50) {}

  add(problem: Problem, count = 1): void {
    const key = `${problem.file}:${problem.line}:${problem.column} ${problem.message}`;
    const known = this.entries.get(key);
    if (known) known.count += count;
    else if (this.entries.size < this.maxEntries) this.entries.set(key, { ...problem, count });
  }

  get problems(): CountedProblem[] {
    return [...this.entries.values()];
  }
}
