import { useLayoutEffect } from './preact.js';

let current;

/** What would be lost if the user left the page now, or nothing. */
export const leaveWarning = () => current;

export function dropLeaveWarning() {
  current = undefined;
}

/** While `warning` is a sentence, the user is asked before going to another page, or closing or reloading the tab. */
export function useLeaveWarning(warning) {
  useLayoutEffect(() => {
    current = warning;
    const ask = (event) => current && event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => {
      dropLeaveWarning();
      removeEventListener('beforeunload', ask);
    };
  }, [warning]);
}
