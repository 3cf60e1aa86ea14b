const CHOICE = 'rebalancer.theme';

/** The look follows the system's until the user picks one. */
export function installTheme(button) {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const current = () => localStorage.getItem(CHOICE) ?? (system.matches ? 'dark' : 'light');
  const other = () => (current() === 'dark' ? 'light' : 'dark');
  const apply = () => {
    document.documentElement.dataset.theme = current();
    button.textContent = other() === 'dark' ? 'Dark' : 'Light';
    button.setAttribute('aria-label', `Switch to the ${other()} look`);
  };
  button.onclick = () => {
    localStorage.setItem(CHOICE, other());
    apply();
  };
  system.onchange = apply;
  apply();
}
