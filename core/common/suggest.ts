import { distance } from 'fastest-levenshtein';

function simplify(word: string): string {
  return word.toLowerCase().replace(/[-_ ]/g, '');
}

/** The candidate that `word` is most likely a slip for, if any is close enough. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = simplify(word);
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.min(3, Math.ceil(wanted.length / 3))) + 1;
  for (const candidate of candidates) {
    const edits = distance(wanted, simplify(candidate));
    if (edits < bestDistance) {
      best = candidate;
      bestDistance = edits;
    }
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const closest = closestWord(word, candidates);
  return closest && `Did you mean "${closest}"?`;
}
