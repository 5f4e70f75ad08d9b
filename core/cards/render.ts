import { messageOf } from '../common/problem';
import { FeatureScope, optionsById } from '../draw/scopes';
import { isTruthy } from '../simfil/values';
import type { ComponentName } from '../style/fields/card-components';
import type { Card } from '../style/fields/card-fields';
import type { Part, Template } from '../style/fields/template';
import { type OptionValues, optionValues, type Sheet } from '../style/sheet';
import { BASICS, textNodes } from './basics';
import { bestLanguage, type Components, Subject, textOf, type Use } from './context';
import type { CardFeature, CardHost, CardNode } from './view';

const MAX_STEAL_DEPTH = 2;
/** Lists in lists multiply. */
const MAX_PARTS = 5000;

/** The other components, each group loaded when a card first uses one of it. */
const GROUPS: [RegExp, () => Promise<{ COMPONENTS: Components }>][] = [
  [/^opening_hours/, () => import('./opening-hours-components')],
  [/^qr_code/, () => import('./qr-code')],
  [/^(histogram|statistics|minimap)/, () => import('./charts')],
  [/^export/, () => import('./exports')],
  [/^(canonical|direction)/, () => import('./measures')],
  [/./, () => import('./links')],
];

async function componentNamed(name: ComponentName): Promise<Components[ComponentName]> {
  return (
    BASICS[name] ?? (await GROUPS.find(([names]) => names.test(name))?.[1]())?.COMPONENTS[name]
  );
}

/** Fills one sheet's cards for one look at a feature. */
export class CardRenderer {
  private partCount = 0;

  constructor(
    private readonly sheet: Sheet,
    private readonly options: OptionValues,
    private readonly host: CardHost,
  ) {}

  /** Undefined if the sheet has no card for the feature. It never throws. */
  async card({ tile, feature }: CardFeature, id = '', depth = 0): Promise<CardNode[] | undefined> {
    const subject = new Subject(tile, feature);
    try {
      const card = this.sheet.cards.find((it) =>
        id === '' ? this.fits(it, subject) : it.id === id,
      );
      return card && (await this.render(card.template, subject, depth));
    } catch (error) {
      return [{ kind: 'note', text: `This card cannot be shown. ${messageOf(error)}` }];
    }
  }

  private fits({ type, filter }: Card, { tile, feature }: Subject): boolean {
    if (type && !type.matches(tile.typeOf(feature))) return false;
    const constants = optionValues(this.sheet, this.options);
    const options = optionsById(this.sheet, constants);
    return (
      !filter ||
      filter.first(new FeatureScope(tile, feature, options), constants, isTruthy) !== null
    );
  }

  /** With the texts of the reader's language in place. */
  private translated(template: Template): Template {
    return template.flatMap((part) => {
      if (part.kind !== 'languages') return [part];
      const offered = [...part.choices.keys()];
      const language = bestLanguage(offered, [...this.host.languages, '*', 'en']) ?? offered[0];
      return this.translated(part.choices.get(language) ?? []);
    });
  }

  private async render(template: Template, subject: Subject, depth: number): Promise<CardNode[]> {
    const parts = this.translated(template);
    if ((this.partCount += parts.length) > MAX_PARTS)
      throw new Error(`It has more than ${MAX_PARTS} parts.`);
    const shown = await Promise.all(parts.map((part) => this.renderPart(part, subject, depth)));
    const inserted = shown.filter((_, index) => parts[index].kind !== 'text');
    return inserted.length > 0 && inserted.every((nodes) => nodes.length === 0) ? [] : shown.flat();
  }

  private async renderPart(part: Part, subject: Subject, depth: number): Promise<CardNode[]> {
    const boxed = (classes: string[], children: CardNode[]): CardNode[] =>
      children.length > 0 && classes.length > 0 ? [{ kind: 'box', classes, children }] : children;
    switch (part.kind) {
      case 'line':
        return boxed(['block'], await this.render(part.parts, subject, depth));
      case 'component': {
        const component = await componentNamed(part.name);
        return boxed(
          part.classes,
          (await component?.(this.useOf(part.args, subject, depth))) ?? [],
        );
      }
      case 'refused':
        return [{ kind: 'note', text: part.message }];
      default:
        return textNodes(this.plain([part], subject));
    }
  }

  /** Empty if it reads fields, and finds none of them. */
  private plain(template: Template, subject: Subject, escape = (value: string) => value): string {
    const parts = this.translated(template);
    const texts = parts.map((part, index) => {
      if (part.kind === 'line') return `${this.plain(part.parts, subject, escape)}\n`;
      if (part.kind !== 'field') return part.kind === 'text' ? part.text : '';
      const value = textOf(subject.field(part.name));
      return index === 0 ? value : escape(value);
    });
    const values = texts.filter((_, index) => parts[index].kind === 'field');
    return values.length > 0 && values.join('') === '' ? '' : texts.join('');
  }

  private useOf(args: Record<string, Template>, subject: Subject, depth: number): Use {
    return {
      subject,
      host: this.host,
      text: (name, escape) => this.plain(args[name], subject, escape),
      field: (name) => subject.field(this.plain(args[name], subject)),
      render: (name, other = subject) => this.render(args[name], other, depth),
      cardOf: (other, id) =>
        depth < MAX_STEAL_DEPTH
          ? this.card(other, id, depth + 1)
          : Promise.resolve([{ kind: 'text', text: other.tile.idOf(other.feature) }]),
    };
  }
}
