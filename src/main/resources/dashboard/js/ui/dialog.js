import { useAction } from '../lib/data.js';
import { html, useId, useLayoutEffect, useRef } from '../lib/preact.js';
import { Button } from './button.js';
import { Failure } from './states.js';

/**
 * A modal form, open for as long as it is rendered. `confirm` names its button. It closes once `onConfirm` has succeeded,
 * and shows the error if that throws. `onClose` must stop rendering it. Without `onConfirm` it only informs.
 */
export function ConfirmDialog({ title, confirm, kind = 'primary', disabled, wide, onConfirm, onClose, children }) {
  const dialog = useRef();
  const titleId = useId();
  useLayoutEffect(() => dialog.current.showModal(), []);
  const close = () => dialog.current?.close();
  const { run, busy, error } = useAction(async () => {
    await onConfirm();
    close();
  });
  function submit(event) {
    event.preventDefault();
    event.stopPropagation();
    if (!disabled) run();
  }
  return html`<dialog class=${wide ? 'card wide' : 'card'} ref=${dialog} aria-labelledby=${titleId} onClose=${onClose} onCancel=${(event) => busy && event.preventDefault()}>
    <form class="stack" onSubmit=${submit}>
      <h2 id=${titleId}>${title}</h2>
      ${children}
      ${error && html`<${Failure} error=${error} />`}
      <div class="row end">
        <${Button} disabled=${busy} onClick=${close}>${onConfirm ? 'Cancel' : 'Close'}<//>
        ${onConfirm && html`<${Button} type="submit" kind=${kind} disabled=${disabled || busy}>${confirm}<//>`}
      </div>
    </form>
  </dialog>`;
}
