// The service serves /dashboard/vendor from the libraries' jars.
import htm from '../../vendor/htm.js';
import { h } from '../../vendor/preact.js';

export {
  useContext,
  useEffect,
  useErrorBoundary,
  useId,
  useLayoutEffect,
  useMemo,
  useReducer,
  useRef,
  useState,
} from '../../vendor/hooks.js';
export { createContext, Fragment, render } from '../../vendor/preact.js';

/** A template tag for elements. Its values become text or attributes, never markup. */
export const html = htm.bind(h);
