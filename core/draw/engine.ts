import { getOrCreate } from '../common/collections';
import type { Problem } from '../common/problem';
import { RunawayError } from '../simfil/budget';
import type { Mode, Rule } from '../style/rule';
import { ruleTitle } from '../style/rule-tree';
import { MAX_LOD, type OptionValues, optionValues, type Sheet } from '../style/sheet';
import { oddityOf } from '../tiles/oddity';
import { type Shape, ShapeError } from '../tiles/shapes';
import { describeTile, type Tile } from '../tiles/tile';
import { drawAttributes } from './attributes';
import { Chooser } from './chooser';
import type { MergedPoints, Sink } from './draw';
import { Evaluator, RuleError } from './evaluator';
import { Merger, type SharedCells } from './merger';
import type { Observer } from './observer';
import { Painter, type Stroke } from './painter';
import { ProblemLog } from './problem-log';
import { RelationDrawer } from './relations';
import { drawsShape, type FeatureInTile, type Run } from './run';
import { FeatureScope, type OptionsById, type RuleScope } from './scopes';
import type { Target } from './target';

/** One run of one sheet over one tile. */
export interface Pass {
  sheet: Sheet;
  tile: Tile;
  mode?: Mode;
  /** Only these are drawn. Without them, the normal pass draws all features and a highlight none. */
  targets?: readonly Target[];
  options?: OptionValues;
  /** The level of detail, from 0 to 7; a fraction lets in what is fading in. 7 if not given. */
  lod?: number;
  /** Finds the target of a relation that leaves the tile. */
  findOutside?: (id: string, mapId: string) => FeatureInTile | undefined;
  sharedCells?: SharedCells;
  log?: ProblemLog;
  observer?: Observer;
}

const STEPS_PER_TILE = 10_000_000;
const STEPS_PER_VALUE = 50;

/** Top-level rules that have run away, and the option values with which they did. */
const stoppedRules = new WeakMap<Rule, { problem: Problem; optionsKey: string }>();

function maxStepsFor({ document }: Tile): number {
  return STEPS_PER_TILE + STEPS_PER_VALUE * (document.rowCount + document.data.coordinates.length);
}

class TileRun implements Run {
  readonly evaluator: Evaluator;
  readonly chooser: Chooser;
  readonly observer: Observer | undefined;
  private readonly mode: Mode;
  private readonly options: OptionsById;
  private readonly painter: Painter;
  private readonly merger: Merger;
  private readonly log: ProblemLog;
  private readonly relationDrawers = new Map<Rule, RelationDrawer>();
  private readonly rulesByType = new Map<string, Rule[]>();
  private lastChecked: FeatureScope | undefined;
  private topLevel: Rule | undefined;

  constructor(
    private readonly pass: Pass,
    sink: Sink,
  ) {
    const { sheet, mode = 'none', lod = MAX_LOD } = pass;
    const constants = optionValues(sheet, pass.options ?? {});
    this.mode = mode;
    this.log = pass.log ?? new ProblemLog();
    this.options = new Map(sheet.options.map(({ id }, index) => [id, constants[index]]));
    this.observer = pass.observer;
    this.evaluator = new Evaluator(constants, maxStepsFor(pass.tile), pass.observer);
    this.chooser = new Chooser(this.evaluator, pass.observer);
    this.merger = new Merger(sheet.file);
    this.painter = new Painter({
      evaluator: this.evaluator,
      observer: pass.observer,
      sink,
      lod: mode === 'none' ? lod : undefined,
      warn: ({ place }, scope, message) =>
        this.report(scope, { severity: 'warning', file: sheet.file, ...place, message }),
    });
  }

  drawAll(): MergedPoints[] {
    const { sheet, tile, targets, lod = MAX_LOD } = this.pass;
    const level = Math.floor(lod);
    const active = sheet.rules.filter(
      ({ modes, lodRange }) =>
        modes.includes(this.mode) && level >= lodRange[0] && level <= lodRange[1],
    );
    for (const problem of active.flatMap((rule) => this.reasonToSkip(rule) ?? []))
      this.log.add(problem);
    const drawFeature = (index: number, target?: Target): void => {
      const typeId = tile.typeOf(index);
      const rules = getOrCreate(this.rulesByType, typeId, () =>
        // An observer wants to hear of the rules that do not fit, too.
        active.filter(
          (rule) => !this.reasonToSkip(rule) && (this.observer ?? this.fitsType(rule, index)),
        ),
      );
      if (rules.length > 0)
        this.applyRules(rules, new FeatureScope(tile, index, this.options), target);
    };

    if (targets) {
      const inTileOrder = targets.toSorted((a, b) => a.feature - b.feature);
      for (const target of inTileOrder) drawFeature(target.feature, target);
    } else if (this.mode === 'none' && active.length > 0) {
      for (let index = 0; index < tile.features.length; index++) drawFeature(index);
    }

    this.merger.paint(this.painter, this.pass.sharedCells, ({ rule, scope }, work) => {
      const topLevel = active.findLast(({ index }) => index <= rule.index) ?? rule;
      try {
        if (!this.reasonToSkip(topLevel)) work();
      } catch (error) {
        this.recover(error, scope, topLevel);
      }
    });
    return this.merger.merged;
  }

  draw(stroke: Stroke): void {
    const { mergeCell } = stroke.rule;
    if (mergeCell && stroke.shape.kind === 'point' && this.topLevel) {
      this.merger.add(this.topLevel, stroke, mergeCell);
    } else {
      this.painter.paint(stroke);
    }
  }

  findTarget(source: FeatureScope, id: string, otherMapId?: string): FeatureScope | undefined {
    const { tile } = source;
    const mapId = otherMapId ?? tile.name.mapId;
    const feature = mapId === tile.name.mapId ? tile.find(id) : undefined;
    const found = feature === undefined ? this.pass.findOutside?.(id, mapId) : { tile, feature };
    return found && new FeatureScope(found.tile, found.feature, this.options);
  }

  private get optionsKey(): string {
    return JSON.stringify([...this.options.values()]);
  }

  private reasonToSkip(rule: Rule): Problem | undefined {
    const stopped = stoppedRules.get(rule);
    return stopped && stopped.optionsKey === this.optionsKey ? stopped.problem : undefined;
  }

  private fitsType(rule: Rule, index: number): boolean {
    const { tile } = this.pass;
    try {
      return rule.type?.matches(tile.typeOf(index)) ?? true;
    } catch (error) {
      this.recover(error, new FeatureScope(tile, index, this.options), rule);
      return false;
    }
  }

  private applyRules(rules: Rule[], feature: FeatureScope, target: Target | undefined): void {
    for (const rule of rules) {
      this.topLevel = rule;
      try {
        const { chooser } = this;
        const leaves = this.observer
          ? chooser.choose(rule, feature)
          : chooser.chooseOfRightType(rule, feature);
        for (const leaf of leaves) this.apply(leaf, feature, target);
      } catch (error) {
        this.recover(error, feature, rule);
        if (error instanceof ShapeError) return;
      }
    }
  }

  private apply(rule: Rule, feature: FeatureScope, target: Target | undefined): void {
    const isOneAttribute = target?.attribute !== undefined;
    if (rule.aspect === 'attribute') {
      if (this.mode !== 'hover' || isOneAttribute) drawAttributes(this, rule, feature, target);
    } else if (rule.aspect === 'relation') {
      const needsOwnTarget = this.mode !== 'none' && rule.relation.needsOwnTarget;
      if (needsOwnTarget && target?.relation === undefined) return;
      const drawer = getOrCreate(this.relationDrawers, rule, () => new RelationDrawer(this, rule));
      drawer.drawFrom(feature, needsOwnTarget ? target?.relation : undefined);
    } else if (!isOneAttribute || this.pass.sheet.highlightsFeatureOfAttribute) {
      const { shapes } = feature;
      for (const shape of shapes) {
        const stroke = { rule, scope: feature, shape, frame: shapes[0], slot: 0, isPickable: true };
        if (drawsShape(rule, shape, shape.name)) this.draw(stroke);
        else this.observer?.stopped(rule, feature, 'geometry');
      }
      if (this.lastChecked !== feature) for (const shape of shapes) this.warnIfOdd(shape, feature);
      this.lastChecked = feature;
    }
  }

  /** A failed expression costs one rule for one feature, a bad geometry that feature. */
  private recover(error: unknown, scope: RuleScope, topLevel: Rule): void {
    if (error instanceof RunawayError || (error instanceof RuleError && error.isRunaway)) {
      this.stop(topLevel, error, scope);
    } else if (error instanceof RuleError) {
      this.observer?.failed(error, scope);
      const place = { file: this.pass.sheet.file, ...error.expression.place };
      const cost = 'The rule skips such features.';
      this.report(scope, { severity: 'error', ...place, message: error.message, cost });
    } else if (error instanceof ShapeError) {
      const cost = 'The feature is not drawn.';
      this.report(scope, { severity: 'warning', message: error.message, cost });
    } else {
      throw error;
    }
  }

  private stop(rule: Rule, error: RunawayError | RuleError, scope: RuleScope): void {
    const { line, column } = error instanceof RuleError ? error.expression.place : rule;
    const problem: Problem = {
      severity: 'error',
      file: this.pass.sheet.file,
      line,
      column,
      message: error.message,
      cost: `The rule "${ruleTitle(rule)}" is stopped until the sheet or its options change.`,
    };
    if (error instanceof RuleError) this.observer?.failed(error, scope);
    stoppedRules.set(rule, { problem, optionsKey: this.optionsKey });
    this.rulesByType.clear();
    this.report(scope, problem);
  }

  /** An odd shape is still drawn, as well as it can be. */
  private warnIfOdd(shape: Shape, feature: FeatureScope): void {
    const message = oddityOf(shape);
    if (message)
      this.report(feature, {
        severity: 'warning',
        message,
        cost: 'The feature may look wrong, or not show.',
      });
  }

  private report({ owner }: RuleScope, problem: Problem): void {
    this.log.add({ ...problem, tile: describeTile(owner.tile.name), feature: owner.id });
  }
}

/** Writes the draws of a pass to the sink. Returns all merge cells, also those drawn elsewhere. */
export function drawTile(pass: Pass, sink: Sink): MergedPoints[] {
  return new TileRun(pass, sink).drawAll();
}
