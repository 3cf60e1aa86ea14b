export { Badge, StatusBadge, statusName } from './badge.js';
export { Button, DownloadButton } from './button.js';
export { ConfirmDialog } from './dialog.js';
export { Checkbox, Field, SearchField, Select } from './fields.js';
export { Icon } from './icon.js';
export { Card, Facts, Legend, List, PageHeading, Tabs, Tile } from './layout.js';
export { AccountLink } from './links.js';
export { EmptyState, Failure, Loaded, Loading, Notice } from './states.js';
export { DataTable, Pager } from './table.js';
