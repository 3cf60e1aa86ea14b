import { useEffect } from './preact.js';

/** While `active`, the browser asks before it closes or reloads the tab. */
export function useLeaveWarning(active) {
  useEffect(() => {
    const ask = (event) => active && event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [active]);
}
