import RBush from 'rbush';
import { Hash } from '../common/hash';
import type { Shield } from '../style/shields';
import { type Box, grown } from './label-layout';
import type { Candidate } from './label-placer';

/** Shields this close on screen belong to concurrent routes. */
const SAME_PLACE_PIXELS = 5;
const MAX_IN_ROW = 6;

const collator = new Intl.Collator('en', { numeric: true });

export function routeKey({ network, ref }: Shield): string {
  return `${network}\n${ref}`;
}

function inRowOrder({ label: a }: Candidate, { label: b }: Candidate): number {
  return b.look.priority - a.look.priority || collator.compare(a.text, b.text) || a.key - b.key;
}

/** Joins the shields at each place into one candidate, whose `row` holds each route once. */
export function inRows<T extends Candidate>(shields: readonly T[]): (T & { row: T[] })[] {
  const places = new RBush<Box & { members: Map<string, T> }>();
  // The coarsest places found rows first, whatever the order in which tiles came.
  for (const candidate of shields.toSorted(
    (a, b) => b.label.rank - a.label.rank || a.label.key - b.label.key,
  )) {
    const { x, y } = candidate.pose;
    const spot = { minX: x, minY: y, maxX: x, maxY: y };
    let place = places.search(grown(spot, [SAME_PLACE_PIXELS])).at(0);
    if (!place) places.insert((place = { ...spot, members: new Map<string, T>() }));
    const route = candidate.label.shield ? routeKey(candidate.label.shield) : '';
    if (!place.members.has(route) || candidate.isHighlight) place.members.set(route, candidate);
  }

  return places.all().map(({ members }) => {
    const [founder] = members.values();
    const row = [...members.values()].sort(inRowOrder).slice(0, MAX_IN_ROW);
    const key = row.reduce((hash, { label }) => hash.number(label.key), new Hash()).value;
    const isHighlight = row.some((it) => it.isHighlight);
    return {
      ...founder,
      label: { ...founder.label, key, look: row[0].label.look },
      isHighlight,
      row,
    };
  });
}
