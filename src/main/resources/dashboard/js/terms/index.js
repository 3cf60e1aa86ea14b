export { edited } from './draft.js';
export { loadFields, ruleName, ruleValue } from './fields.js';
export { TermsForm } from './form.js';
export { differences } from './inheritance.js';
