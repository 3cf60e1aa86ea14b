import { bandOf, fieldsOf, valueAt } from '../investor/rules.js';
import { h } from '../lib/dom.js';
import { termField } from './field.js';

const ends = (kind, name) => ['min', 'max'].map((end) => `limits.${kind}.${name}.${end}`);

/** The what-if form for a subscription's terms. Only edited fields count as changes. The assets are the market's. */
export function termsForm(subscription, assets) {
  const fields = new Map();
  const hasObjective = subscription.objective != null;
  const objective = h('input', { type: 'checkbox', name: 'objective', checked: hasObjective, oninput: showWhatApplies });
  const hint = h('small.whole-row', 'Risk aversion is about 1 to 5 for a whole portfolio, and 25 to 100 for tracking a benchmark.');

  function field(parameter) {
    fields.set(parameter, termField(parameter, valueAt(subscription, parameter)));
    return fields.get(parameter).label;
  }

  const section = (title, ...content) => h('fieldset', h('legend', title), content);
  const folded = (title, used, ...content) =>
    h('details', { open: Object.keys(used ?? {}).length > 0 }, h('summary', title), h('fieldset', { 'aria-label': title }, content));

  // A market may have thousands of assets, so only those that have a limit or that the user picks get fields.
  const picker = h('select', { name: 'asset' }, assets.map(({ symbol }) => h('option', { value: symbol }, symbol)));
  const pickerRow = h('div.picker.whole-row', h('label', h('span', 'Asset'), picker),
    h('button', { type: 'button', disabled: assets.length === 0, onclick: () => addAsset(picker.value) }, 'Add limits'));

  function addAsset(symbol) {
    pickerRow.before(...ends('assets', symbol).filter((parameter) => !fields.has(parameter)).map(field));
  }

  /** Each kind of gap is refused where it does not apply. Without an objective, charges need caps, and the search a target. */
  function showWhatApplies() {
    const on = objective.checked;
    for (const parameter of [...fieldsOf('objective'), 'solver.absoluteGap']) fields.get(parameter).label.hidden = !on;
    hint.hidden = !on;
    fields.get('solver.relativeGap').label.hidden = on;
    const needed = { targetReturn: !subscription.benchmark, feeCap: subscription.fees?.length, taxCap: subscription.taxes?.length };
    for (const [parameter, without] of Object.entries(needed)) fields.get(parameter).input.placeholder = without && !on ? 'required' : 'none';
  }

  function changes() {
    const edits = [...fields.values()].map((each) => each.change()).filter(Boolean);
    if (objective.checked === hasObjective) return edits;
    const switched = { parameter: 'objective', from: subscription.objective, to: objective.checked ? {} : null };
    return [switched, ...edits.filter(({ parameter }) => objective.checked || !parameter.startsWith('objective.'))];
  }

  const groups = [...new Set(assets.map((asset) => asset.group).filter(Boolean))].sort();
  const { limits = {} } = subscription;
  const budgets = fieldsOf('limits.perYear').filter((budget) => subscription.gainsTax || budget !== 'limits.perYear.realisedGain');
  const sections = [
    section('Objective', h('label.switch.whole-row', objective, 'Trade only when it pays'),
      [...fieldsOf('objective'), 'solver.absoluteGap', 'solver.relativeGap'].map(field), hint),
    section('Cash, target and caps', ['cash', 'reserve', 'feeCap', 'taxCap', 'targetReturn'].map(field)),
    section('Limits', fieldsOf('limits').map(field)),
    section('Tolerance', fieldsOf('tolerance').map(field)),
    groups.length > 0 && folded('Group limits', limits.groups, groups.flatMap((group) => ends('groups', group)).map(field)),
    folded('Limits on single assets', limits.assets, pickerRow),
    folded('Yearly budgets', limits.perYear,
      budgets.flatMap((budget) => [budget, budget.replace('limits.perYear', 'yearToDate')]).map(field), field('yearStart')),
  ];
  Object.keys(limits.assets ?? {}).forEach(addAsset);
  fields.get('objective.riskAversion').input.placeholder = 'required';
  fields.get('objective.returnWeight').input.placeholder = 'automatic';
  showWhatApplies();

  return {
    sections,
    changes,

    /** Fills in a remedy. A remedy that removes a whole group, or all limits, clears every field under it. */
    set({ parameter, value }) {
      const band = bandOf(parameter);
      if (band?.kind === 'assets') addAsset(band.name);
      for (const [name, each] of fields) {
        // The limits of BRK.B are not under those of BRK.
        const under = band ? !band.end && ends(band.kind, band.name).includes(name) : name.startsWith(`${parameter}.`);
        if (name !== parameter && !under) continue;
        each.set(value);
        if (each.input.hasAttribute('data-changed')) each.reveal();
      }
    },

    reset() {
      fields.forEach((each) => each.reset());
      objective.checked = hasObjective;
      showWhatApplies();
    },

    markInvalid(parameter) {
      const invalid = fields.get(parameter);
      invalid?.input.setAttribute('aria-invalid', 'true');
      invalid?.reveal();
      invalid?.input.focus();
    },
  };
}
