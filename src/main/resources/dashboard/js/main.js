import { App } from './frame/app.js';
import { returnFromIssuer } from './lib/oidc.js';
import { html, render } from './lib/preact.js';
import { session } from './lib/session.js';

const problem = await returnFromIssuer().catch((error) => (session.token() ? undefined : error.message));
render(html`<${App} signInProblem=${problem} />`, document.getElementById('app'));
