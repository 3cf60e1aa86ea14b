import { withQuery } from '../lib/api.js';
import { useDebounced, useJson } from '../lib/data.js';
import { html, useState } from '../lib/preact.js';
import { accountLink, navigate } from '../lib/router.js';
import { Icon } from '../ui/index.js';

const SUGGESTIONS = 6;

/** A combobox that suggests accounts. Enter opens the one that is marked or named, and otherwise the list of matches. */
export function AccountSearch() {
  const [text, setText] = useState('');
  const [marked, setMarked] = useState(-1);
  const [focused, setFocused] = useState(false);
  const search = useDebounced(text.trim());
  const { data } = useJson(search ? withQuery('investors', { search, limit: SUGGESTIONS }) : null);
  const open = Boolean(focused && data && search === text.trim());
  const matches = open ? data.items : [];

  function type(next) {
    setText(next);
    setMarked(-1);
  }

  function go(match) {
    navigate(match ? accountLink(match.investorId) : withQuery('#/accounts', { search: text.trim() }));
    type('');
  }

  function press(event) {
    if (event.key === 'Enter') go(matches[marked] ?? matches.find((match) => match.investorId === search));
    else if (event.key === 'ArrowDown') setMarked(Math.min(marked + 1, matches.length - 1));
    else if (event.key === 'ArrowUp') setMarked(Math.max(marked - 1, -1));
    else if (event.key === 'Escape') type('');
    else return;
    event.preventDefault();
  }

  return html`<div class="finder" role="search">
    <${Icon} name="search" />
    <input id="find" role="combobox" aria-label="Find an account" placeholder="Find an account" autocomplete="off" spellcheck=${false}
      aria-autocomplete="list" aria-controls="matches" aria-expanded=${open} aria-activedescendant=${matches[marked] && `match-${marked}`}
      value=${text} onInput=${(event) => type(event.target.value)} onKeyDown=${press}
      onFocus=${() => setFocused(true)} onBlur=${() => setFocused(false)} />
    <ul id="matches" class="card" role="listbox" aria-label="Matching accounts" hidden=${!open} onMouseDown=${(event) => event.preventDefault()}>
      ${matches.map(
        (match, index) => html`
        <li id=${`match-${index}`} role="option" aria-selected=${index === marked} onClick=${() => go(match)}>
          <b>${match.investorId}</b><small>${match.marketId}</small>
        </li>`,
      )}
      ${matches.length === 0 && html`<li class="muted" role="option" aria-disabled="true">No account matches</li>`}
    </ul>
  </div>`;
}
