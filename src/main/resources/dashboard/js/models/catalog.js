import { json, optional, path } from '../lib/api.js';
import { useData } from '../lib/data.js';

const SAVE_PATIENCE_MS = 15_000;

/** All the models, as useData gives them. A firm has tens. */
export function useModels() {
  return useData(async (signal) => (await json('models', { signal })).items, [], { every: 3000 });
}

/** The model as it is saved, or null. */
export const fetchModel = (id, signal) => optional(path`models/${id}`, { signal });

const isNothing = (value) => value == null || (value.constructor === Object && Object.keys(value).length === 0);

/** The service leaves out what is null, and a model's empty fields. The order of fields means nothing. */
function canonical(model) {
  const stated = (object) => Object.entries(object).filter(([, value]) => (object === model ? !isNothing(value) : value != null));
  return JSON.stringify(model, (_, value) =>
    value?.constructor === Object ? Object.fromEntries(stated(value).sort(([one], [other]) => (one < other ? -1 : 1))) : value,
  );
}

/** Whether two models, either of which may be null, say the same. */
export const isSameModel = (one, other) => canonical(one) === canonical(other);

/** A write may be answered before the books have it. This waits until they do, and returns the model as they saved it. */
export async function awaitSaved(id, model) {
  for (const deadline = Date.now() + SAVE_PATIENCE_MS; Date.now() < deadline; ) {
    const saved = await fetchModel(id);
    if (isSameModel(saved, model)) return saved;
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  throw new Error(
    'The change was sent, but the books do not show it yet. Operations lists it if they rejected it. It is safe to try again.',
  );
}
