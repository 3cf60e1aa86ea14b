import { AccountPage } from './account/page.js';
import { AccountsPage } from './accounts/page.js';
import { ImportPage } from './import/page.js';
import { MarketPage } from './markets/market.js';
import { MarketsPage } from './markets/page.js';
import { ModelPage } from './models/editor.js';
import { ModelsPage } from './models/page.js';
import { OperationsPage } from './operations/page.js';
import { OrdersPage } from './orders/page.js';
import { TodayPage } from './today/page.js';

/**
 * The sections, in the order of the navigation. `page` shows #/section, and `detail` shows #/section/id/tab.
 * Both get the props {id, tab, query}. A section with a `role` is only for that role and those above it.
 */
export const SECTIONS = [
  { section: '', title: 'Today', icon: 'today', page: TodayPage },
  { section: 'accounts', title: 'Accounts', icon: 'accounts', page: AccountsPage, detail: AccountPage },
  { section: 'orders', title: 'Orders', icon: 'orders', page: OrdersPage },
  { section: 'models', title: 'Models', icon: 'models', page: ModelsPage, detail: ModelPage },
  { section: 'import', title: 'Import', icon: 'import', page: ImportPage, role: 'admin' },
  { section: 'markets', title: 'Markets', icon: 'markets', page: MarketsPage, detail: MarketPage },
  { section: 'operations', title: 'Operations', icon: 'operations', page: OperationsPage },
];
