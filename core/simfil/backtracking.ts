/** At most how many ways a backtracking matcher tries on a text of length n: `ways * n ** loops`. */
export interface Backtracking {
  ways: number;
  loops: number;
  /** The character that every match starts with, where that is plain to see. */
  first?: string;
}

const TOKEN = /\\[^]|\[(?:\\[^]|[^\]\\])*\]|\(\?[^]|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]/g;
const REPEAT = /^(?:[*+?]|\{(\d+)(,(\d*))?\})/;
const ONE_WAY: Backtracking = { ways: 1, loops: 0 };

function repeated({ ways, loops }: Backtracking, repeat: RegExpExecArray): Backtracking {
  const [written, least, , most] = repeat as (string | undefined)[];
  if (written === '?') return { ways: ways + 1, loops };
  if (least !== undefined && most !== '') {
    const times = Number(most ?? least);
    return { ways: ways ** times * (times - Number(least) + 1), loops: loops * times };
  }
  return { ways: ways > 1 || loops > 0 ? Infinity : 1, loops: 1 };
}

function inSequence(items: Backtracking[]): Backtracking {
  return items.reduce((a, b) => ({ ways: a.ways * b.ways, loops: a.loops + b.loops }), ONE_WAY);
}

function inChoice(branches: Backtracking[][]): Backtracking {
  // Of branches that start with different characters, only one gets past its start.
  const starts = branches.map((items) => items.at(0)?.first);
  const areApart = !starts.includes(undefined) && new Set(starts).size === starts.length;
  return branches.map(inSequence).reduce((a, b) => ({
    ways: areApart ? Math.max(a.ways, b.ways) : a.ways + b.ways,
    loops: Math.max(a.loops, b.loops),
  }));
}

/** Takes the source of a valid JavaScript regular expression. It errs on the high side. */
export function backtrackingOf(source: string): Backtracking {
  const outer: Backtracking[][][] = [];
  let branches: Backtracking[][] = [[]];
  const add = (item: Backtracking): number => branches[branches.length - 1].push(item);
  for (const [token] of source.matchAll(TOKEN)) {
    const repeat = REPEAT.exec(token);
    if (repeat) {
      add(repeated(branches[branches.length - 1].pop() ?? ONE_WAY, repeat));
    } else if (token === '|') {
      branches.push([]);
    } else if (token.startsWith('(')) {
      outer.push(branches);
      branches = [[]];
    } else if (token === ')') {
      const group = inChoice(branches);
      branches = outer.pop() ?? [[]];
      add(group);
    } else {
      add({ ...ONE_WAY, first: /^[^.^$]$/.test(token) ? token : undefined });
    }
  }
  return inChoice(branches);
}
