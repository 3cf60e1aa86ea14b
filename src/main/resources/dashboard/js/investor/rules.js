import { exactPercent, money, whole, words } from '../lib/format.js';

const NAMES = new Map([
  ['budget', 'Budget'],
  ['limits.maxWeight', 'Largest weight'],
  ['limits.minWeight', 'Smallest weight'],
  ['limits.maxPositions', 'Most positions'],
  ['limits.maxCash', 'Most cash'],
  ['limits.maxTurnover', 'Most turnover'],
  ['limits.minTradeValue', 'Smallest trade'],
  ['limits.exclude', 'Excluded symbols'],
  ['limits.locked', 'Locked symbols'],
]);

/** The keys of a path in a subscription. A group's name may itself hold dots. */
export function keysOf(parameter) {
  const group = /^limits\.groups\.(.+)\.(min|max)$/s.exec(parameter);
  if (group) return ['limits', 'groups', group[1], group[2]];
  return parameter.startsWith('limits.groups.') ? ['limits', 'groups', parameter.slice('limits.groups.'.length)] : parameter.split('.');
}

export const valueAt = (subscription, parameter) => keysOf(parameter).reduce((parent, key) => parent?.[key], subscription);

export function ruleName(parameter) {
  const [, section, group, side] = keysOf(parameter);
  if (section === 'groups' && group) return side ? `${group}, at ${side === 'min' ? 'least' : 'most'}` : group;
  return NAMES.get(parameter) ?? words(keysOf(parameter).at(-1));
}

/** How a parameter is measured: money, count, symbols or fraction. */
export function unitOf(parameter) {
  if (parameter === 'cash' || parameter === 'limits.minTradeValue') return 'money';
  if (parameter === 'limits.exclude' || parameter === 'limits.locked') return 'symbols';
  return parameter === 'limits.maxPositions' ? 'count' : 'fraction';
}

export function ruleValue(parameter, value) {
  if (value == null || value.length === 0) return 'none';
  return { money, count: whole, symbols: (symbols) => symbols.join(', '), fraction: exactPercent }[unitOf(parameter)](value);
}
