import { modulo } from '../common/math';

// The common part of OpenStreetMap's opening_hours: months and dates, weekdays, times, `off` and
// comments. Anything else is refused whole, since half a reading would give wrong hours.

export const MINUTES_PER_DAY = 24 * 60;
export const WEEKDAYS = ['Mo', 'Tu', 'We', 'Th', 'Fr', 'Sa', 'Su'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MAX_CHARACTERS = 2000;

const MONTH = `(?:${MONTHS.join('|')})`;
const WEEKDAY = `(?:${WEEKDAYS.join('|')})`;
const DAY = String.raw`\d\d?(?![:\d])`;
const DATES = new RegExp(
  String.raw`(${MONTH})(?: ?(${DAY}))?(?: ?- ?(${MONTH})? ?(${DAY})?)?:?`,
  'iy',
);
const DAYS = new RegExp(String.raw`(?:(${WEEKDAY})(?: ?- ?(${WEEKDAY}))?|(PH|SH))\b:?`, 'iy');
const TIMES = /(\d\d?):([0-5]\d)(?: ?- ?(\d\d?):([0-5]\d)\+?|\+)/y;

/** In minutes from the day's start. It may end on the next day. */
export type Span = [start: number, end: number];

export interface HoursRule {
  /** As month × 100 + day. None means all year. */
  dates: [first: number, last: number][];
  /** From 0 for Monday. Undefined means all. */
  weekdays: number[] | undefined;
  spans: Span[];
  /** Whether it adds to the rules before it instead of replacing them. */
  adds: boolean;
}

export interface OpeningHours {
  rules: HoursRule[];
  /** What the hours cannot tell, such as comments and holidays. */
  remarks: string[];
}

const indexIn = (names: string[], name: string): number =>
  names.findIndex((it) => it.toLowerCase() === name.toLowerCase());

type Match = (string | undefined)[];

function datesOf([, month = '', day, lastMonth, lastDay]: Match): [number, number] {
  const [from, to] = [month, lastMonth ?? month].map((it) => (indexIn(MONTHS, it) + 1) * 100);
  return [from + Number(day ?? 1), to + Number(lastDay ?? (lastMonth ? 31 : (day ?? 31)))];
}

function weekdaysOf([, first, last = first]: Match): number[] {
  if (first === undefined || last === undefined) return [];
  const start = indexIn(WEEKDAYS, first);
  return Array.from(
    { length: modulo(indexIn(WEEKDAYS, last) - start, 7) + 1 },
    (_, step) => (start + step) % 7,
  );
}

function spanOf([, hour, minute, lastHour = '24', lastMinute = '0']: Match): Span {
  const [start, end] = [
    Number(hour) * 60 + Number(minute),
    Number(lastHour) * 60 + Number(lastMinute),
  ];
  return [start, end > start ? end : end + MINUTES_PER_DAY];
}

class HoursParser {
  private at = 0;
  readonly remarks = new Set<string>();

  constructor(private readonly text: string) {}

  rules(): HoursRule[] | undefined {
    const rules: HoursRule[] = [];
    for (
      let separator: string | undefined = ';';
      this.at < this.text.length;
      separator = this.take(/[;,]/y)?.[0]
    ) {
      if (separator === undefined) return undefined;
      if (this.at === this.text.length) break;
      const rule = this.rule(separator === ',');
      if (!rule) return undefined;
      rules.push(rule);
    }
    return rules.length > 0 ? rules : undefined;
  }

  private rule(adds: boolean): HoursRule | undefined {
    const isAlways = this.take(/24\/7/y) !== undefined;
    const dates = this.list(DATES).map(datesOf);
    const days = this.list(DAYS);
    const times = this.list(TIMES);
    const state = this.take(/(off|closed|open)\b/iy)?.[0]?.toLowerCase();
    const comment = this.take(/"([^"]*)"/y)?.[1];
    // A comment alone stands for hours that are not known.
    const hasHours =
      isAlways ||
      times.length > 0 ||
      state !== undefined ||
      (comment === undefined && dates.length + days.length > 0);
    const isClosed = state === 'off' || state === 'closed';
    if (!hasHours || (isClosed && times.length > 0) || times.some(([, hour]) => Number(hour) > 24))
      return undefined;

    if (comment) this.remarks.add(comment);
    if (days.some((match) => match[3])) this.remarks.add('Holidays may differ.');
    if (times.some(([written]) => written?.endsWith('+'))) this.remarks.add('The end is open.');
    const spans: Span[] = times.length > 0 ? times.map(spanOf) : [[0, MINUTES_PER_DAY]];
    return {
      dates,
      weekdays: days.length > 0 ? days.flatMap(weekdaysOf) : undefined,
      spans: isClosed ? [] : spans,
      adds: adds && !isClosed,
    };
  }

  /** Items with commas between them. A comma before something else is left for the next rule. */
  private list(pattern: RegExp): Match[] {
    const items: Match[] = [];
    for (;;) {
      const start = this.at;
      const item = (items.length === 0 || this.take(/,/y)) && this.take(pattern);
      if (item) items.push(item);
      else this.at = start;
      if (!item) return items;
    }
  }

  private take(pattern: RegExp): Match | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex + Number(this.text[pattern.lastIndex] === ' ');
    return match ?? undefined;
  }
}

/** Undefined if it holds anything that we do not know. */
export function parseOpeningHours(text: string): OpeningHours | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  const parser = new HoursParser(text.trim().replace(/\s+/g, ' ').replaceAll('–', '-'));
  const rules = parser.rules();
  return rules && { rules, remarks: [...parser.remarks] };
}

export function weekdayOf(day: Date): number {
  return (day.getUTCDay() + 6) % 7;
}

/** The spans that start on a day, given by its date in UTC. */
export function spansOn({ rules }: OpeningHours, day: Date): Span[] {
  const date = (day.getUTCMonth() + 1) * 100 + day.getUTCDate();
  const holds = ([first, last]: [number, number]): boolean =>
    first <= last ? date >= first && date <= last : date >= first || date <= last;
  return rules
    .filter(
      ({ dates, weekdays }) =>
        (dates.length === 0 || dates.some(holds)) && (weekdays?.includes(weekdayOf(day)) ?? true),
    )
    .reduce((spans: Span[], rule) => (rule.adds ? [...spans, ...rule.spans] : rule.spans), [])
    .toSorted((a, b) => a[0] - b[0]);
}
