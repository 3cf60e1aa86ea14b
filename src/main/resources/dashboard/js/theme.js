const THEME_KEY = 'rebalancer.theme';

/** The theme follows the system's light or dark setting until the user picks one. */
export function installTheme(button) {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const current = () => localStorage.getItem(THEME_KEY) ?? (system.matches ? 'dark' : 'light');
  const other = () => (current() === 'dark' ? 'light' : 'dark');
  const apply = () => {
    document.documentElement.dataset.theme = current();
    button.textContent = other() === 'dark' ? 'Dark' : 'Light';
    button.setAttribute('aria-label', `Switch to the ${other()} look`);
  };
  button.onclick = () => {
    localStorage.setItem(THEME_KEY, other());
    apply();
  };
  system.onchange = apply;
  apply();
}
