import { excerpt } from "./errors";
import { cellText, type TableRow } from "./table";
import { DATE_ORDERS, type DateOrder, type FileQuestion } from "./types";

/**
 * What a text can mean: one moment, or a moment for each order in which its numbers make a date.
 * Date libraries pick one order silently, which is the mistake that this module exists to avoid.
 */
export type DateReading = Date | Partial<Record<DateOrder, Date>>;

export const DAY_MS = 86_400_000;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);
const LOCALES = ["en", "en-GB", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl", "ru"];

// CST, IST and the like are missing because each names several zones.
const ZONE_HOURS = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9, kst: 9 },
    ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const TIME =
  /(?:t|\s|^)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?([ap])\.?m\b\.?)?(?: ?([a-z]{1,4})\b)?(?: ?([+-])(\d{1,2})(?::?(\d\d))?)?(?: \([^)]*\))?/;
/** Git writes the year between the time and its offset. */
const YEAR_INSIDE_TIME = /( \d\d:\d\d:\d\d) (\d{4})(?= [+-])/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

let monthsByName: Map<string, number> | undefined;

function monthNumber(name: string): number | undefined {
  monthsByName ??= listMonthNames();
  return monthsByName.get(name);
}

function listMonthNames(): Map<string, number> {
  const names = new Map([["mrz", 3]]);
  for (const locale of LOCALES) {
    for (const month of ["long", "short"] as const) {
      const format = new Intl.DateTimeFormat(locale, { day: "numeric", month, timeZone: "UTC" });
      for (let index = 0; index < 12; index++) {
        const part = format.formatToParts(Date.UTC(2001, index)).find((p) => p.type === "month");
        if (part) names.set(part.value.toLowerCase().replace(".", ""), index + 1);
      }
    }
  }
  return names;
}

/** A time without a zone is taken as UTC, so the result is the same on every server. */
export function readDate(value: string, now: Date): DateReading | null {
  if (value.length > 100) return null;
  const text = value
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/^'/, "")
    .trim()
    .replace(YEAR_INSIDE_TIME, " $2$1");
  if (/^\d+(?:[.,]\d+)?$/.test(text)) return readNumber(text);

  const time = TIME.exec(text);
  const sinceMidnight = time ? readTime(time) : 0;
  if (sinceMidnight === null) return null;
  const parts = (time ? text.replace(time[0], " ") : text)
    .replace(WEEKDAY, "")
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|at|de|um)\b|[年月日년월일]|г\./g, " ")
    .split(/[\s,./-]+/)
    .filter(Boolean);
  if (parts.length !== 3) return null;
  const [first, second, third] = parts as [string, string, string];

  const on = (year: string, month: string | number, day: string): Date | null => {
    const midnight = readDay(year, String(month), day);
    return midnight === null ? null : new Date(midnight + sinceMidnight);
  };
  const named = /^\d/.test(second) ? undefined : monthNumber(second);
  if (named) return first.length === 4 ? on(first, named, third) : on(third, named, first);
  if (!/^\d/.test(first)) return on(third, monthNumber(first) ?? 0, second);
  if (first.length === 4) return on(first, second, third);

  const dayFirst = on(third, second, first);
  const monthFirst = on(third, first, second);
  const yearFirst = parts.every((part) => part.length === 2) ? on(first, second, third) : null;
  const readings = {
    ...(dayFirst && { "day-first": dayFirst }),
    ...(monthFirst && { "month-first": monthFirst }),
    ...(yearFirst && yearFirst <= now && { "year-first": yearFirst }),
  };
  return Object.keys(readings).length > 0 ? readings : null;
}

/** An Excel serial date, yyyymmdd, or Unix time in seconds or milliseconds. */
function readNumber(text: string): Date | null {
  const number = Number(text.replace(",", "."));
  switch (text.search(/[.,]|$/)) {
    case 5:
      return new Date(EXCEL_EPOCH + Math.round(number * 86_400) * 1000);
    case 8: {
      const midnight = readDay(text.slice(0, 4), text.slice(4, 6), text.slice(6));
      return midnight === null ? null : new Date(midnight);
    }
    case 10:
      return new Date(number * 1000);
    case 13:
      return new Date(number);
    default:
      return null;
  }
}

function readDay(yearText: string, monthText: string, dayText: string): number | null {
  if (!/^(?:\d\d|[1-9]\d{3}) \d\d? \d\d?$/.test(`${yearText} ${monthText} ${dayText}`)) return null;
  const written = Number(yearText);
  const year = yearText.length === 4 ? written : written + (written >= 90 ? 1900 : 2000);
  const date = new Date(Date.UTC(year, Number(monthText) - 1, Number(dayText)));
  return date.getUTCMonth() === Number(monthText) - 1 ? date.getTime() : null;
}

/** Milliseconds from the day's midnight in UTC. */
function readTime(match: RegExpExecArray): number | null {
  const [, hourText, minute, second = 0, fraction = "", half, zone, sign, ...offset] = match;
  const [offsetHours = 0, offsetMinutes = 0] = offset.map((part) => Number(part ?? 0));
  const written = Number(hourText);
  const zoneHours = zone ? ZONE_HOURS.get(zone) : 0;
  if (zoneHours === undefined || written > (half ? 12 : 23)) return null;
  if (Number(minute) > 59 || Number(second) > 59 || offsetHours > 14 || offsetMinutes > 59) {
    return null;
  }
  const hour = half ? (written % 12) + (half === "p" ? 12 : 0) : written;
  const ahead = sign
    ? (sign === "-" ? -1 : 1) * (offsetHours * 60 + offsetMinutes)
    : zoneHours * 60;
  const seconds = (hour * 60 + Number(minute) - ahead) * 60 + Number(second);
  return seconds * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
}

const ALL_ORDERS = Object.keys(DATE_ORDERS) as DateOrder[];
const STARTS_WITH_YEAR = /^\d{4}/;

export interface SettledOrder {
  /** The orders to try. Without a question, they agree on every date in the file. */
  orders: DateOrder[];
  question?: FileQuestion;
}

/** Lets dates such as 31/01/2024 show the file's order, and asks when they do not. */
export function settleDateOrder(rows: TableRow[], dateColumns: number[], now: Date): SettledOrder {
  const dates = new Map<string, { row: number; readings: Partial<Record<DateOrder, Date>> }>();
  for (const { row, cells, problem } of rows) {
    if (problem) continue;
    for (const column of dateColumns) {
      const text = cellText(cells[column]);
      if (STARTS_WITH_YEAR.test(text) || dates.has(text)) continue;
      const readings = readDate(text, now);
      if (readings && !(readings instanceof Date)) dates.set(text, { row, readings });
    }
  }

  const found = [...dates.values()];
  const fitting = ALL_ORDERS.filter((order) => found.every(({ readings }) => readings[order]));
  // A file that mixes orders says nothing about its ambiguous dates.
  const orders = fitting.length > 0 ? fitting : ALL_ORDERS;
  for (const [text, { row, readings }] of dates) {
    const options = orders.flatMap((order) => {
      const date = readings[order];
      return date ? [{ order, date }] : [];
    });
    if (new Set(options.map(({ date }) => date.getTime())).size < 2) continue;
    const value = excerpt(text);
    const meanings = options.map(({ order, date }) => `${spell(date)} (${order})`).join(" or ");
    const choices = options.map(({ order, date }) => ({
      value: order,
      label: `${DATE_ORDERS[order]}: ${spell(date)}`,
    }));
    const message = `The date "${value}" on line ${row} is ambiguous: it can mean ${meanings}. Say whether the day or the month comes first, or write dates as YYYY-MM-DD.`;
    return { orders, question: { option: "dateOrder", line: row, value, message, choices } };
  }
  return { orders };
}

function spell(date: Date): string {
  return date.toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
}
