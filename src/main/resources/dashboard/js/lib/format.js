export const NONE = '–';

const formats = new Map();

function number(value, options) {
  if (value == null) return NONE;
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat('en-US', options));
  return formats.get(key).format(value);
}

const digits = (count) => ({ minimumFractionDigits: count, maximumFractionDigits: count });
/** A market may name no currency, or one that is no ISO code, such as GBp. */
function amount(value, currency, options) {
  if (!currency || value == null) return number(value, options);
  return /^[A-Z]{3}$/.test(currency) ? number(value, { ...options, style: 'currency', currency }) : `${number(value, options)} ${currency}`;
}

export const whole = (value) => number(value, digits(0));
export const money = (value, currency) => amount(value, currency, digits(2));
export const wholeMoney = (value, currency) => amount(value, currency, digits(0));
export const signedMoney = (value, currency) => amount(value, currency, { ...digits(2), signDisplay: 'exceptZero' });
/** For a headline: $950,000, but $12.35M. */
export const shortMoney = (value, currency) =>
  Math.abs(value) < 1e6 ? wholeMoney(value, currency) : amount(value, currency, { ...digits(2), notation: 'compact' });
export const price = (value, currency) => amount(value, currency, { minimumFractionDigits: 2, maximumFractionDigits: 6 });
export const quantity = (value) => number(value, { maximumFractionDigits: 4 });
export const rate = (value) => number(value, digits(value > 0 && value < 10 ? 1 : 0));
export const percent = (value, count = 2) => number(value, { style: 'percent', ...digits(count) });
export const exactPercent = (value) => number(value, { style: 'percent', minimumFractionDigits: 2, maximumFractionDigits: 6 });
export const signed = (value, count = 2) => number(value, { signDisplay: 'exceptZero', ...digits(count) });
export const points = (fraction, count = 2) => `${signed(100 * fraction, count)} pp`;
export const unsignedPoints = (fraction, count = 1) => (fraction == null ? NONE : `${number(100 * fraction, digits(count))} pp`);
export const gap = (value) => (value > 0 && value < 1e-5 ? '<0.001%' : percent(value, 3));
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export function duration(millis) {
  if (millis == null) return NONE;
  if (millis >= 1000) return `${number(millis / 1000, digits(1))} s`;
  return `${number(millis, digits(millis < 10 ? 1 : 0))} ms`;
}

/** The local time of day, with the date if it is not today. */
export function time(instant) {
  if (instant == null) return NONE;
  const date = new Date(instant);
  const clock = date.toLocaleTimeString('en-GB');
  const today = date.toDateString() === new Date().toDateString();
  return today ? clock : `${date.toLocaleDateString('sv')} ${clock.slice(0, 5)}`;
}

/** How long ago, in its largest unit: "40 s", "3 min", "2 days". */
export function age(instant) {
  if (instant == null) return NONE;
  const seconds = Math.max(0, Math.floor((Date.now() - new Date(instant)) / 1000));
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min`;
  return seconds < 86400 ? `${Math.floor(seconds / 3600)} h` : counted(Math.floor(seconds / 86400), 'day');
}

/** OPTIMAL and maxWeight become "Optimal" and "Max weight". */
export function words(name) {
  const spaced = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}
