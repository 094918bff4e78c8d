import type { AuthOptions } from 'next-auth';
import type { OAuthConfig } from 'next-auth/providers/oauth';
import { admitIdentity } from '@/db/access/admit';
import type { Store } from '@/db/store';
import { identityOf, type Claims } from '@/lib/access/identity';
import { readSignInSettings, type SingleSignOn } from '@/lib/access/sign-in-settings';
import { messageOf } from '@/lib/base/errors';
import { routedAgent } from '@/lib/base/network/agent';
import { readNetwork } from '@/lib/base/network/network';
import { authOptions } from './auth-options';

/** The client's own 3.5 seconds are too few for a provider on another continent. */
const TIMEOUT_MS = 15_000;

export function singleSignOnOptions(store: Store): AuthOptions {
  const options = authOptions(store);
  const settings = readSignInSettings(process.env);
  const { singleSignOn } = settings;
  if (!singleSignOn) return options;
  return {
    ...options,
    providers: [providerOf(singleSignOn)],
    callbacks: {
      ...options.callbacks,
      signIn({ user, profile }) {
        const outcome = admitIdentity(store, identityOf({ ...profile }, singleSignOn), settings, Date.now());
        if (typeof outcome === 'string') return `/sign-in?error=${outcome}`;
        // Without an adapter, next-auth makes the session from this same object.
        user.id = outcome.id;
        return true;
      },
    },
    logger: {
      ...options.logger,
      // The cause, such as "invalid_client", is what an admin needs. The provider's words could repeat the secret.
      error(code, details) {
        const cause = messageOf('error' in details ? details.error : details);
        const shown = cause.replaceAll(singleSignOn.clientSecret, '[hidden]').slice(0, 300);
        console.error(`Single sign-on failed: ${code} ${JSON.stringify(shown)}`);
      },
    },
  };
}

export function providerOf(singleSignOn: SingleSignOn): OAuthConfig<Claims> {
  const { issuer, clientId, clientSecret, scopes, groups, groupsClaim } = singleSignOn;
  // Only a provider on this machine may do without HTTPS.
  const agent = /^https:/i.test(issuer) ? routedAgent(readNetwork(process.env)) : undefined;
  return {
    id: 'oidc',
    name: 'Single sign-on',
    type: 'oauth',
    wellKnown: `${issuer}/.well-known/openid-configuration`,
    clientId,
    clientSecret,
    idToken: true,
    checks: ['pkce', 'state', 'nonce'],
    authorization: { params: { scope: scopes } },
    httpOptions: { timeout: TIMEOUT_MS, agent },
    userinfo: {
      // Okta, for one, leaves claims out of the ID token and gives them only when asked.
      async request({ tokens, client }) {
        const signed = tokens as Exclude<Parameters<typeof client.userinfo>[0], string>;
        const claims = signed.claims();
        const whole = identityOf(claims, singleSignOn).verified && (groups.length === 0 || groupsClaim in claims);
        if (whole || !client.issuer.metadata.userinfo_endpoint) return claims;
        const more = await client.userinfo(signed);
        // What it says of another address must not vouch for this one.
        return claims.email && more.email !== claims.email ? claims : { ...more, ...claims };
      },
    },
    profile: ({ sub }) => ({ id: String(sub) }),
  };
}
