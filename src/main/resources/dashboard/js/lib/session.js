// Tokens are kept until the tab closes, and are sent only in the Authorization header.
const TOKEN = 'rebalancer.token';
const ISSUED = 'rebalancer.issued';
const ROLES = ['reader', 'trader', 'admin'];

export const session = {
  /** The answer of /me, which is known before any page is shown. */
  user: null,
  token: () => sessionStorage.getItem(TOKEN),
  /** The refreshToken and signOutUrl that came with an issuer's token. Null for the API token. */
  issued: () => JSON.parse(sessionStorage.getItem(ISSUED)),
  signIn(token, issued = null) {
    sessionStorage.setItem(TOKEN, token);
    sessionStorage.setItem(ISSUED, JSON.stringify(issued));
  },
  signOut() {
    sessionStorage.removeItem(TOKEN);
    sessionStorage.removeItem(ISSUED);
    session.user = null;
  },
};

/** Whether the user has this role or a higher one: may('trader'). It only hides controls, since the service checks. */
export const may = (role) => ROLES.slice(0, ROLES.indexOf(session.user?.role) + 1).includes(role);
