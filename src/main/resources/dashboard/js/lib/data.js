import { json } from './api.js';
import { poll } from './live.js';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from './preact.js';

/**
 * Runs `load(signal)` whenever the inputs change, and then `every` milliseconds if that is given.
 * Returns {data, error, loading, reload}. `data` is undefined until the first answer, and outlasts a failed refresh.
 * New inputs drop it at once, unless `keep` holds it until their answer comes, as a table that is being searched wants.
 */
export function useData(load, inputs, { every, timeout, keep = false } = {}) {
  const run = useMemo(() => ({ reload() {} }), inputs);
  const [result, setResult] = useState({});
  useLayoutEffect(() => {
    const stop = new AbortController();
    run.reload = poll({
      async load(signal) {
        const data = await load(signal);
        if (!stop.signal.aborted) setResult({ run, data });
      },
      fail: (error) => setResult((last) => ({ run, error, data: last.run === run ? last.data : undefined })),
      every,
      timeout,
      signal: stop.signal,
    });
    return () => stop.abort();
  }, [run]);
  return useMemo(() => {
    const current = result.run === run;
    return {
      data: current || keep ? result.data : undefined,
      error: current ? result.error : undefined,
      loading: !current,
      reload: () => run.reload(),
    };
  }, [run, result]);
}

/** useData for one GET of the API. A null route asks nothing, and its data is null. */
export function useJson(route, options) {
  return useData(async (signal) => route && json(route, { signal }), [route], options);
}

/** For what a button does. Returns {run, busy, error, result, reset}. `run` never throws, and ignores a call while it is busy. */
export function useAction(action) {
  const [state, setState] = useState({});
  const busy = useRef(false);
  async function run(...values) {
    if (busy.current) return;
    busy.current = true;
    setState({});
    try {
      setState({ result: await action(...values) });
    } catch (error) {
      setState({ error });
    }
    busy.current = false;
  }
  return { ...state, busy: busy.current, run, reset: () => setState({}) };
}

/** The value, once it has stopped changing. */
export function useDebounced(value, millis = 200) {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), millis);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
