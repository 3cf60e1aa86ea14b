import { createContext, useContext } from './preact.js';

export const OverviewContext = createContext();

/** /overview as useData gives it. The frame polls it once for all, so it is also the place to get the markets. */
export const useOverview = () => useContext(OverviewContext);
