import { schema } from '../lib/api.js';
import { exactPercent, money, whole, words } from '../lib/format.js';

/** The unit of a limit, by the definition in common.json that its schema refers to. */
const UNITS = { fraction: 'fraction', ratio: 'fraction', money: 'money', count: 'count', names: 'symbols' };

/** Each limit's title and unit, by its path in a subscription. A nested limit such as groups has no unit. */
const limits = new Map();

/** Reads the limits from the subscription's schema, once. Await it before naming or formatting a rule. */
export async function loadLimits(signal) {
  if (limits.size > 0) return;
  const subscription = await schema('subscription', { signal });
  for (const [name, { title, $ref }] of Object.entries(subscription.properties.limits.properties)) {
    limits.set(`limits.${name}`, { title, unit: UNITS[$ref?.split('/').at(-1)] });
  }
}

/** The paths of the limits that fit in one input field, in the schema's order. */
export const singleFieldLimits = () => [...limits].filter(([, { unit }]) => unit).map(([parameter]) => parameter);

/** Splits a path such as limits.groups.Tech.min into its keys. A group's name may itself contain dots. */
export function keysOf(parameter) {
  const group = /^limits\.groups\.(.+)\.(min|max)$/s.exec(parameter);
  if (group) return ['limits', 'groups', group[1], group[2]];
  return parameter.startsWith('limits.groups.') ? ['limits', 'groups', parameter.slice('limits.groups.'.length)] : parameter.split('.');
}

export const valueAt = (subscription, parameter) => keysOf(parameter).reduce((parent, key) => parent?.[key], subscription);

export function ruleName(parameter) {
  const [, section, group, side] = keysOf(parameter);
  if (section === 'groups' && group) return side ? `${group}, at ${side === 'min' ? 'least' : 'most'}` : group;
  return limits.get(parameter)?.title ?? words(keysOf(parameter).at(-1));
}

/** The unit of a parameter: money, count, symbols or fraction. */
export function unitOf(parameter) {
  return parameter === 'cash' ? 'money' : (limits.get(parameter)?.unit ?? 'fraction');
}

export function ruleValue(parameter, value) {
  if (value == null || value.length === 0) return 'none';
  return { money, count: whole, symbols: (symbols) => symbols.join(', '), fraction: exactPercent }[unitOf(parameter)](value);
}
