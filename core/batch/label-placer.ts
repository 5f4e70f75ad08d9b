import RBush from 'rbush';
import { getOrCreate } from '../common/collections';
import type { Label } from './batch';
import { type Box, boxesOf, grown, type LabelPose } from './label-layout';
import { routeKey } from './shield-rows';

/** A label needs this much more room to appear than to stay, so that it does not flicker. */
const ROOM_TO_APPEAR = 4;
const SHARE_OF_REPEAT_DISTANCE_TO_STAY = 0.8;
/** Bounds on the work of one placement; far more than fit on a screen. */
const MAX_TRIED = 20_000;
const MAX_SHOWN = 5000;

export interface Candidate {
  label: Label;
  pose: LabelPose;
  /** The labels of highlights always show, and others give way to them. */
  isHighlight: boolean;
  /** For shields: those that stand here side by side. */
  row?: Candidate[];
}

/** What must not repeat too soon: a label's text, or each route of a row. */
function namesOf({ label, row }: Candidate): string[] {
  return row?.flatMap(({ label: { shield } }) => (shield ? routeKey(shield) : [])) ?? [label.text];
}

/** Decides which labels show, across all tiles and sheets. */
export class LabelPlacer {
  private shown = new Set<number>();

  constructor(private readonly roomOf: (candidate: Candidate) => Box) {}

  /** Returns those that show, in the order to paint them. */
  place<T extends Candidate>(candidates: T[]): T[] {
    const wasShown = ({ label }: T): boolean => this.shown.has(label.key);
    const ranked = candidates
      .map((candidate) => ({ candidate, stays: wasShown(candidate) }))
      .sort(
        ({ candidate: a, stays: aStays }, { candidate: b, stays: bStays }) =>
          Number(b.isHighlight) - Number(a.isHighlight) ||
          b.label.look.priority - a.label.look.priority ||
          (b.row?.length ?? 1) - (a.row?.length ?? 1) ||
          Number(bStays) - Number(aStays) ||
          b.label.zIndex - a.label.zIndex ||
          b.label.rank - a.label.rank ||
          a.label.key - b.label.key,
      );

    const taken = new RBush<Box>();
    const posesByText = new Map<string, LabelPose[]>();
    const placed: T[] = [];
    for (const { candidate, stays } of ranked.slice(0, MAX_TRIED)) {
      const { label, pose, isHighlight } = candidate;
      if (label.look.collides) {
        const repeats = namesOf(candidate).map((name) =>
          getOrCreate(posesByText, name, (): LabelPose[] => []),
        );
        const gap = label.repeatDistance * (stays ? SHARE_OF_REPEAT_DISTANCE_TO_STAY : 1);
        const isNear = ({ x, y }: LabelPose): boolean => Math.hypot(x - pose.x, y - pose.y) < gap;
        if (gap > 0 && repeats.every((poses) => poses.some(isNear))) continue;
        const boxes = boxesOf(this.roomOf(candidate), pose);
        const room = [stays ? 0 : ROOM_TO_APPEAR];
        if (!isHighlight && boxes.some((box) => taken.collides(grown(box, room)))) continue;
        for (const box of boxes) taken.insert(box);
        if (gap > 0) for (const poses of repeats) poses.push(pose);
      }
      if (placed.push(candidate) >= MAX_SHOWN) break;
    }

    this.shown = new Set(placed.map(({ label }) => label.key));
    return placed
      .reverse()
      .sort(
        (a, b) => Number(a.isHighlight) - Number(b.isHighlight) || a.label.zIndex - b.label.zIndex,
      );
  }
}
