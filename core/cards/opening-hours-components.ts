import { tableNodes } from './basics';
import { type Components, textOf, type Use } from './context';
import {
  MINUTES_PER_DAY,
  type OpeningHours,
  parseOpeningHours,
  type Span,
  spansOn,
  weekdayOf,
  WEEKDAYS,
} from './opening-hours';
import type { CardNode } from './view';

const MS_PER_MINUTE = 60_000;
const DAYS_AHEAD = 7;

interface Clock {
  /** The day that many days from today, as a date in UTC. */
  day(offset: number): Date;
  /** Since midnight. */
  minutes: number;
}

function clockIn(timeZone: string, now: Date): Clock {
  const fields = {
    year: 'numeric',
    month: 'numeric',
    day: 'numeric',
    hour: 'numeric',
    minute: 'numeric',
  } as const;
  const parts = new Intl.DateTimeFormat('en', {
    ...fields,
    hourCycle: 'h23',
    timeZone: timeZone || undefined,
  }).formatToParts(now);
  const [year, month, day, hour, minute] = Object.keys(fields).map((name) =>
    Number(parts.find(({ type }) => type === name)?.value),
  );
  const midnight = Date.UTC(year, month - 1, day);
  return {
    day: (offset) => new Date(midnight + offset * MINUTES_PER_DAY * MS_PER_MINUTE),
    minutes: hour * 60 + minute,
  };
}

function timeText(minutes: number, isEnd = false): string {
  const ofDay = minutes % MINUTES_PER_DAY || (isEnd ? MINUTES_PER_DAY : 0);
  return [Math.floor(ofDay / 60), ofDay % 60].map((it) => String(it).padStart(2, '0')).join(':');
}

function table(hours: OpeningHours, clock: Clock): CardNode[] {
  const rows = Array.from({ length: DAYS_AHEAD }, (_, offset): [string, string] => {
    const day = clock.day(offset);
    const times = spansOn(hours, day).map(
      ([start, end]) => `${timeText(start)}–${timeText(end, true)}`,
    );
    return [WEEKDAYS[weekdayOf(day)], times.join(', ') || 'closed'];
  });
  return [...tableNodes(rows), ...hours.remarks.map((text): CardNode => ({ kind: 'note', text }))];
}

/** From yesterday to a week ahead, in minutes from today's start, with those that touch joined. */
function comingSpans(hours: OpeningHours, clock: Clock): Span[] {
  const spans: Span[] = [];
  for (let offset = -1; offset <= DAYS_AHEAD; offset++) {
    for (const span of spansOn(hours, clock.day(offset))) {
      const [start, end] = span.map((it) => it + offset * MINUTES_PER_DAY);
      const last = spans.at(-1);
      if (last && start <= last[1]) last[1] = Math.max(last[1], end);
      else spans.push([start, end]);
    }
  }
  return spans.filter(([, end]) => end > clock.minutes);
}

function state(hours: OpeningHours, clock: Clock): CardNode[] {
  const [start = Infinity, end = Infinity] = comingSpans(hours, clock).at(0) ?? [];
  const isOpen = start <= clock.minutes;
  const change = isOpen ? end : start;
  const offset = Math.floor((change - Number(isOpen)) / MINUTES_PER_DAY);
  const isSoon = isOpen ? change - clock.minutes < MINUTES_PER_DAY : offset === 0;
  const when = (): string =>
    `${isSoon ? '' : `${WEEKDAYS[weekdayOf(clock.day(offset))]} `}${timeText(change, isOpen)}`;
  const isSteady = change > (DAYS_AHEAD + 1) * MINUTES_PER_DAY - 1;
  const text = `${isOpen ? 'Open' : 'Closed'} ${isSteady ? 'all week' : `until ${when()}`}`;
  return [
    { kind: 'box', classes: [isOpen ? 'thanks' : 'alert'], children: [{ kind: 'text', text }] },
  ];
}

function showing(show: (hours: OpeningHours, clock: Clock) => CardNode[]) {
  return (use: Use): CardNode[] => {
    const text = textOf(use.field('key'));
    if (text === '') return [];
    const hours = parseOpeningHours(text);
    return hours
      ? show(hours, clockIn(use.text('timezone'), use.host.now))
      : [{ kind: 'note', text: `Opening hours, as written: ${text}` }];
  };
}

export const COMPONENTS: Components = {
  opening_hours_table: showing(table),
  opening_hours_state: showing(state),
};
