import { html, useLayoutEffect, useState } from '../lib/preact.js';
import { Icon } from '../ui/index.js';

const THEME = 'rebalancer.theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const currentTheme = () => localStorage.getItem(THEME) ?? (system.matches ? 'dark' : 'light');

/** The theme follows the system's light or dark setting until the user picks one. */
export function ThemeButton() {
  const [theme, setTheme] = useState(currentTheme);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    system.onchange = () => setTheme(currentTheme());
  }, [theme]);
  const other = theme === 'dark' ? 'light' : 'dark';
  const label = `Switch to the ${other} theme`;
  function pick() {
    localStorage.setItem(THEME, other);
    setTheme(other);
  }
  return html`<button id="theme" type="button" class="quiet" aria-label=${label} title=${label} onClick=${pick}><${Icon} name=${other} /></button>`;
}
