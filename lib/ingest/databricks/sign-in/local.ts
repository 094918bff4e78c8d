// Tokens and passwords that are on this machine already.
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { isLoopback } from '@/lib/base/network/loopback';
import { failedWith } from '../failures/warehouse-error';
import { TOKEN_TEXT } from './calls';
import { required, type SignInMethod, type SignInTarget } from './method';
import { findProgram } from './programs';

const CLI_ANSWER = z.object({ access_token: TOKEN_TEXT, expiry: z.string().catch('') });

export const personalToken: SignInMethod = {
  applies: ({ values }) => Boolean(values.token),
  credentials(target) {
    const token = required(target, 'token');
    if (!TOKEN_TEXT.safeParse(token).success) {
      throw new UserError(`${target.where('token')} holds a space or a character that no token has. Paste it again.`);
    }
    return { words: 'a token', issue: async (calls) => ({ token: calls.secret(token), lifeMs: Infinity }) };
  },
};

export const password: SignInMethod = {
  applies: ({ values }) => Boolean(values.username && values.password),
  credentials(target) {
    const [user, secret] = [required(target, 'username'), required(target, 'password')];
    return {
      words: 'a user name and password',
      principal: user,
      issue: async (calls) => ({ token: '', lifeMs: Infinity, headers: { Authorization: calls.basic(user, secret) } }),
    };
  },
};

/** The CLI keeps and renews the token of `databricks auth login`. */
export const databricksCli: SignInMethod = {
  applies: (target) => cliOf(target) !== undefined,
  credentials(target) {
    const { origin, hostProfile, surroundings, where } = target;
    const program = cliOf(target);
    if (!program) {
      throw new UserError(
        `The program databricks was not found. Install the Databricks CLI, or set ${where('databricks_cli_path')}. A server is better given a service principal.`,
      );
    }
    const byHost = ['--host', origin];
    const choice = hostProfile ? ['--profile', hostProfile] : byHost;
    const remedy = `Run \`databricks auth login ${choice.join(' ')}\` as the user that runs Brickwatch, or set ${where('token')}.`;
    return {
      words: 'the Databricks CLI',
      tentative: true,
      async issue(calls) {
        const ask = (flags: string[]) =>
          calls.run(
            [program, 'auth', 'token', ...flags],
            surroundings,
            { name: 'The Databricks CLI', remedy },
            CLI_ANSWER,
          );
        const { access_token: token, expiry } = await ask(choice).catch((error: unknown) => {
          if (failedWith(error, 'credentials') && error.message.includes('unknown flag: --profile')) return ask(byHost);
          throw error;
        });
        return { token: calls.secret(token), lifeMs: calls.lifeUntil(Date.parse(expiry)) };
      },
    };
  },
};

/** Databricks' extension for editors hands its token to the programs that it starts. */
export const metadataService: SignInMethod = {
  applies: ({ values }) => Boolean(values.metadata_service_url),
  credentials(target) {
    const [url, setting] = [URL.parse(required(target, 'metadata_service_url')), target.where('metadata_service_url')];
    if (!url || !isLoopback(url)) throw new UserError(`Set ${setting} to an address on this machine.`);
    const headers = { 'X-Databricks-Metadata-Version': '1', 'X-Databricks-Host': target.origin };
    const issuer = { name: 'The metadata service', remedy: `Check ${setting}, and that it serves this host.` };
    return {
      words: 'a local metadata service',
      issue: (calls) => calls.token({ url: calls.secret(url.href), headers }, issuer),
    };
  },
};

function cliOf({ values, surroundings }: SignInTarget): string | undefined {
  return findProgram(values.databricks_cli_path ?? 'databricks', surroundings);
}
