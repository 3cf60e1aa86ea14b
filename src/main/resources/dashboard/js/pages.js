import { AccountPage } from './investor/mount.js';
import { OperationsPage } from './operations/page.js';

/**
 * The sections, in the order of the navigation. `page` shows #/section, and `detail` shows #/section/id/tab.
 * Both get the props {id, tab, query}. A section with a `role` is only for that role and those above it.
 */
export const SECTIONS = [
  { section: '', title: 'Today', icon: 'today', page: OperationsPage },
  { section: 'accounts', title: 'Accounts', icon: 'accounts', page: OperationsPage, detail: AccountPage },
  { section: 'operations', title: 'Operations', icon: 'operations', page: OperationsPage },
];
