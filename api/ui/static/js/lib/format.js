// Dates, numbers and names in words.

const LOCALE = "en-GB";

// A roster's dates are the ward's own, whatever the browser's time zone.
function calendar(options) {
  const format = new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: "UTC" });
  return (date) => format.format(new Date(`${date}T00:00Z`)).replace(",", "");
}

export const weekday = calendar({ weekday: "short" });
export const dayAndMonth = calendar({ day: "numeric", month: "short" });
export const shortDate = calendar({ weekday: "short", day: "numeric", month: "short" });
export const fullDate = calendar({ day: "numeric", month: "short", year: "numeric" });
export const longDate = calendar({ weekday: "long", day: "numeric", month: "long", year: "numeric" });

export function isWeekend(date) {
  return new Date(`${date}T00:00Z`).getUTCDay() % 6 === 0;
}

const MOMENT = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeStyle: "short" });

export function moment(timestamp) {
  return MOMENT.format(new Date(timestamp));
}

const NUMBER = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 1 });

export function number(value) {
  return NUMBER.format(value);
}

export function percent(share) {
  return `${Math.round(share * 100)}%`;
}

export function duration(seconds) {
  return seconds < 1 ? `${number(seconds * 1000)} ms` : `${number(seconds)} s`;
}

export function counted(count, one, many = `${one}s`) {
  return `${number(count)} ${count === 1 ? one : many}`;
}

export function capitalised(text) {
  return text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

/** A field's name as words: `min_rest_hours` gives "min rest hours". */
export function spaced(name) {
  return name.replaceAll(/[_-]/g, " ");
}

export function gradeName(grade) {
  return typeof grade === "number" ? `Grade ${grade}` : grade;
}
