import { h } from '../lib/dom.js';
import { notice } from '../lib/parts.js';
import { ruleName, ruleValue } from './rules.js';

const TITLES = {
  INFEASIBLE: 'No allocation meets the rules',
  UNKNOWN: 'No allocation was found in time',
  WAITING: 'Waiting for data',
  HOLD: 'Not trading now',
};

/** An allocation's diagnosis with its remedies, and its warnings. */
export function diagnosis({ status, diagnosis, warnings }, tryRemedy) {
  const remedy = (change) =>
    h('li.row', h('button', { type: 'button', onclick: () => tryRemedy(change) }, 'Try it'), describe(change));
  const remedies = diagnosis?.remedies ?? [];
  return [
    diagnosis && notice(status, TITLES[status] ?? 'Note',
      h('p', diagnosis.message),
      remedies.length > 0 && [h('small', 'Any one of these makes it feasible:'), h('ul.remedies', remedies.map(remedy))]),
    warnings.length > 0 && notice('warning', 'Warnings', h('ul', warnings.map((warning) => h('li', warning)))),
  ];
}

function describe({ parameter, value }) {
  return value == null
    ? h('span', 'Remove ', h('b', ruleName(parameter)))
    : h('span', 'Set ', h('b', ruleName(parameter)), ` to ${ruleValue(parameter, value)}`);
}
