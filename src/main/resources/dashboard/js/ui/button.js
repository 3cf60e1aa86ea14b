import { download } from '../lib/api.js';
import { useAction } from '../lib/data.js';
import { html } from '../lib/preact.js';
import { Icon } from './icon.js';

/** The kind is primary, danger or quiet. A disabled button stays in the tab order, so that it does not lose the focus. */
export function Button({ kind, disabled, onClick, type = 'button', children, ...rest }) {
  const click = (event) => (disabled ? event.preventDefault() : onClick?.(event));
  return html`<button type=${type} class=${kind || undefined} aria-disabled=${disabled ? true : undefined} onClick=${click} ...${rest}>${children}</button>`;
}

/** Saves an API route as a file. A plain link could not send the token. */
export function DownloadButton({ route, file, children, ...rest }) {
  const { run, busy, error } = useAction(() => download(route, file));
  return html`
    <${Button} disabled=${busy} onClick=${run} ...${rest}><${Icon} name="download" />${children}<//>
    ${error && html`<small class="toned" data-tone="error" role="alert">The download failed. ${error.message}</small>`}`;
}
