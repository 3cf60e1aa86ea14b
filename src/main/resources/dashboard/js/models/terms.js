import { html, useMemo, useState } from '../lib/preact.js';
import { TermsForm } from '../terms/index.js';
import { Button, Card, Failure } from '../ui/index.js';
import { termsOf } from './draft.js';

/** The terms in the form, or as JSON, which also has the fields that the form lacks. */
export function TermsCard({ draft, onChange, symbols, error }) {
  const [failure, setFailure] = useState();
  const assets = useMemo(() => [...(symbols ?? [])].map((symbol) => ({ symbol })), [symbols]);
  const asJson = draft.termsJson != null;
  function change(changes) {
    setFailure(undefined);
    onChange(changes);
  }
  function switchView() {
    try {
      const terms = termsOf(draft);
      change({ terms, termsDraft: new Map(), termsJson: asJson ? null : JSON.stringify(terms, null, 2) });
    } catch (unreadable) {
      setFailure(unreadable);
    }
  }
  return html`<${Card} title="Terms" note="An account's own terms win" actions=${html`<${Button} onClick=${switchView}>${asJson ? 'Use the form' : 'Edit as JSON'}<//>`} padded>
    ${failure && html`<${Failure} error=${failure} />`}
    ${
      asJson
        ? html`<div><textarea class="code" name="terms" aria-label="Terms as JSON" rows="22" spellcheck=${false} value=${draft.termsJson} onInput=${({ target }) => change({ termsJson: target.value })} /></div>`
        : html`<${TermsForm} own=${draft.terms} draft=${draft.termsDraft} onDraft=${(termsDraft) => change({ termsDraft })} error=${failure ?? error} assets=${assets} />`
    }
  <//>`;
}
