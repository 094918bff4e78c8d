// Identity tokens that a CI system or a container platform provides.
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { TOKEN_TEXT, type SignInCalls } from './calls';
import { provided, required, type SignInMethod, type SignInTarget } from './method';
import { federated } from './oauth';

const GITHUB_REMEDY = 'Run it in GitHub Actions, in a job that has the permission id-token: write.';
const DEVOPS_REMEDY =
  'Run it in an Azure DevOps pipeline, in a step that sets SYSTEM_ACCESSTOKEN to $(System.AccessToken).';
const GITHUB_VARIABLES = ['ACTIONS_ID_TOKEN_REQUEST_URL', 'ACTIONS_ID_TOKEN_REQUEST_TOKEN'];
const DEVOPS_VARIABLES = [
  'ACCESSTOKEN',
  'TEAMFOUNDATIONCOLLECTIONURI',
  'TEAMPROJECTID',
  'HOSTTYPE',
  'PLANID',
  'JOBID',
].map((name) => `SYSTEM_${name}`);

export function inGithubActions(target: SignInTarget): boolean {
  return GITHUB_VARIABLES.every((name) => provided(target, name));
}

export function githubIdentity(target: SignInTarget): (calls: SignInCalls, audience: string) => Promise<string> {
  const [address = '', key = ''] = allOf(target, GITHUB_VARIABLES, GITHUB_REMEDY);
  return async (calls, audience) => {
    const url = `${address}${address.includes('?') ? '&' : '?'}${new URLSearchParams({ audience })}`;
    const request = { url, headers: { Authorization: `Bearer ${calls.secret(key)}` } };
    const issuer = { name: 'GitHub', remedy: GITHUB_REMEDY };
    return calls.secret((await calls.ask(request, issuer, z.object({ value: TOKEN_TEXT }))).value);
  };
}

export const githubOidc: SignInMethod = {
  applies: inGithubActions,
  credentials: (target) => ({
    ...federated(target, 'a token of GitHub Actions', githubIdentity(target)),
    tentative: true,
  }),
};

export const azureDevOpsOidc: SignInMethod = {
  applies: (target) => DEVOPS_VARIABLES.every((name) => provided(target, name)),
  credentials(target) {
    const [key = '', collection = '', project, hub, plan, job] = allOf(target, DEVOPS_VARIABLES, DEVOPS_REMEDY);
    const url = `${collection.replace(/\/$/, '')}/${project}/_apis/distributedtask/hubs/${hub}/plans/${plan}/jobs/${job}/oidctoken?api-version=7.2-preview.1`;
    const credentials = federated(target, 'a token of Azure DevOps', async (calls, audience) => {
      const request = { url, json: { audience }, headers: { Authorization: `Bearer ${calls.secret(key)}` } };
      const issuer = { name: 'Azure DevOps', remedy: DEVOPS_REMEDY };
      return (await calls.ask(request, issuer, z.object({ oidcToken: TOKEN_TEXT }))).oidcToken;
    });
    return { ...credentials, tentative: true };
  },
};

export const envOidc: SignInMethod = {
  applies: (target) => Boolean(target.values.oidc_token_env ?? provided(target, 'DATABRICKS_OIDC_TOKEN')),
  credentials(target) {
    const token = provided(target, target.values.oidc_token_env ?? 'DATABRICKS_OIDC_TOKEN');
    if (token) return federated(target, 'an identity token from the environment', () => token);
    throw new UserError(
      `There is no identity token. Put it in DATABRICKS_OIDC_TOKEN, or set ${target.where('oidc_token_env')} to the name of the variable that holds it.`,
    );
  },
};

export const fileOidc: SignInMethod = {
  applies: ({ values }) => Boolean(values.databricks_id_token_filepath),
  credentials(target) {
    const [file, setting] = [
      required(target, 'databricks_id_token_filepath'),
      target.where('databricks_id_token_filepath'),
    ];
    return federated(target, 'an identity token from a file', (calls) => calls.secretFile(file, setting));
  },
};

function allOf(target: SignInTarget, variables: string[], remedy: string): string[] {
  return variables.map((name) => {
    const value = provided(target, name);
    if (value) return value;
    throw new UserError(`${name} is not set. ${remedy}`);
  });
}
