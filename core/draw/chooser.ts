import type { Rule } from '../style/rule';
import { MAX_LOD } from '../style/sheet';
import { type Evaluator, RuleError } from './evaluator';
import type { Observer, Obstacle } from './observer';
import type { FeatureScope, RuleScope } from './scopes';

const NO_RULES: readonly Rule[] = [];

/** A further test of each rule on the way, for one attribute. */
export type Acceptance = (rule: Rule) => boolean;

function lodOf({ document, node }: FeatureScope): number {
  return document.number(document.memberNamed(node, 'lod')) ?? MAX_LOD;
}

/** Finds the rules to apply to a feature: tests `type` and `filter`, and resolves branches. */
export class Chooser {
  /** Set while the children after a `first-of` winner are tried, only for the observer's sake. */
  private winner: Rule | undefined;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly observer: Observer | undefined,
  ) {}

  choose(rule: Rule, scope: RuleScope, accepts?: Acceptance): readonly Rule[] {
    const { tile, index } = scope.owner;
    if (rule.type && !rule.type.matches(tile.typeOf(index))) return this.stop(rule, scope, 'type');
    return this.chooseOfRightType(rule, scope, accepts);
  }

  chooseOfRightType(rule: Rule, scope: RuleScope, accepts?: Acceptance): readonly Rule[] {
    const { branch, featureLod } = rule;
    if (featureLod !== undefined && featureLod !== lodOf(scope.owner))
      return this.stop(rule, scope, 'feature lod');
    if (!this.evaluator.passes(rule.filter, scope)) return this.stop(rule, scope, 'filter');
    if (!this.winner) this.observer?.matched(rule, scope);
    if (accepts?.(rule) === false) return NO_RULES;
    if (this.winner) return this.stop(rule, scope, 'shadowed');

    // A branch that is decided per attribute waits until there is one to test.
    if (!branch || (branch.isPerEntry && !accepts)) return [rule];
    if (branch.takesAll)
      return branch.children.flatMap((child) => this.choose(child, scope, accepts));
    for (const child of branch.children) {
      const chosen = this.choose(child, scope, accepts);
      if (chosen.length === 0) continue;
      if (this.observer) this.tryLosers(branch.children, child, scope, accepts);
      return chosen;
    }
    return NO_RULES;
  }

  private stop(rule: Rule, scope: RuleScope, obstacle: Obstacle): readonly Rule[] {
    this.observer?.stopped(rule, scope, obstacle, this.winner);
    return NO_RULES;
  }

  private tryLosers(children: Rule[], winner: Rule, scope: RuleScope, accepts?: Acceptance): void {
    this.winner = winner;
    for (const loser of children.slice(children.indexOf(winner) + 1)) {
      try {
        this.choose(loser, scope, accepts);
      } catch (error) {
        // An earlier child often guards against just this, and watching must not change the map.
        if (!(error instanceof RuleError)) throw error;
        this.stop(loser, scope, 'shadowed');
      }
    }
    this.winner = undefined;
  }
}
