import type { Rule } from '../style/rule';
import type { Shape } from '../tiles/shapes';
import type { Tile } from '../tiles/tile';
import type { Evaluator } from './evaluator';
import type { Stroke } from './painter';
import type { FeatureScope, RuleScope } from './scopes';

/** A feature of some tile. */
export interface FeatureInTile {
  tile: Tile;
  feature: number;
}

/** What the three aspects need from the engine while it runs one sheet on one tile. */
export interface Run {
  evaluator: Evaluator;
  /** Paints a stroke, or holds it back for merging. */
  draw(stroke: Stroke): void;
  /**
   * The rules to apply, after `first-of` and `all-of` have chosen. Filters run in `scope`;
   * `accepts` is a further test of each rule on the way.
   */
  choose(rule: Rule, scope: RuleScope, accepts?: (rule: Rule) => boolean): readonly Rule[];
  /** The feature with this id, in the same tile or in a neighbour. */
  findTarget(source: FeatureScope, id: string, mapId?: string): FeatureScope | undefined;
}

export function drawsShape(rule: Rule, { kind }: Shape, name: string): boolean {
  return rule.geometries.has(kind) && (rule.geometryName?.(name) ?? true);
}

/** Whether a rule draws a shape that stands for a validity or for the end of a relation. */
export function drawsDerivedShape(rule: Rule, shape: Shape): boolean {
  return drawsShape(rule, shape, rule.keepsGeometryNames ? shape.name : '');
}
