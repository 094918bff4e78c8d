// Workload identity federation: the token of another system, which Google trades for its own.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { parseJsonAs } from '@/lib/base/json';
import { WarehouseError } from '../failures/warehouse-error';
import type { SignInCalls } from './calls';
import { provided, type SignInTarget } from './method';
import { awsProof } from './google-aws-proof';
import { impersonatedAccountOf, type ExternalAccount } from './google-credential-file';

const SOURCE = "the credential_source of Google's credentials";
const ISSUER = {
  name: "The credential_source of Google's credentials",
  remedy: 'Check that it is right for this machine, and current.',
};
const ALLOW_PROGRAMS = 'GOOGLE_EXTERNAL_ACCOUNT_ALLOW_EXECUTABLES';
const SUCCESS = z.object({ success: z.literal(true), expiration_time: z.number().optional() });
const PROGRAM_ANSWER = z.union([
  SUCCESS.extend({ id_token: z.string().min(1) }),
  SUCCESS.extend({ saml_response: z.string().min(1) }).transform((answer) => ({
    ...answer,
    id_token: answer.saml_response,
  })),
]);

export async function subjectTokenOf(
  account: ExternalAccount,
  target: SignInTarget,
  calls: SignInCalls,
): Promise<string> {
  const source = account.credential_source;
  if ('region_url' in source) return awsProof(source, account.audience, target, calls);
  if ('executable' in source) return programToken(source.executable, account, target, calls);
  const { format } = source;
  const tokenIn = (text: string): string | undefined => {
    const token =
      format?.type === 'json'
        ? parseJsonAs(text, z.record(z.string(), z.unknown()))?.[format.subject_token_field_name]
        : text.trim();
    return typeof token === 'string' && token !== '' ? token : undefined;
  };
  if ('url' in source) {
    // Such as `Bearer TOKEN`. A short value, such as `True`, is no secret.
    for (const word of Object.values(source.headers ?? {}).flatMap((value) => value.match(/\S{8,}/g) ?? []))
      calls.secret(word);
    return calls.read({ url: source.url, headers: source.headers }, ISSUER, tokenIn);
  }
  const token = tokenIn(calls.secretFile(source.file, SOURCE));
  if (token) return token;
  throw new WarehouseError(
    'credentials',
    `The file that ${SOURCE} names holds no token. Check its subject_token_field_name.`,
  );
}

async function programToken(
  { command, output_file: saved }: { command: string; output_file?: string },
  account: ExternalAccount,
  target: SignInTarget,
  calls: SignInCalls,
): Promise<string> {
  if (provided(target, ALLOW_PROGRAMS) !== '1')
    throw new WarehouseError(
      'credentials',
      `Google's credentials name a program to run. Set ${ALLOW_PROGRAMS}=1 to allow that.`,
    );
  const earlier = saved ? savedAnswer(saved) : undefined;
  if (earlier && (earlier.expiration_time ?? 0) * 1000 > calls.now()) return earlier.id_token;
  const env = {
    ...target.surroundings,
    GOOGLE_EXTERNAL_ACCOUNT_AUDIENCE: account.audience,
    GOOGLE_EXTERNAL_ACCOUNT_TOKEN_TYPE: account.subject_token_type,
    GOOGLE_EXTERNAL_ACCOUNT_INTERACTIVE: '0',
    GOOGLE_EXTERNAL_ACCOUNT_IMPERSONATED_EMAIL: impersonatedAccountOf(account),
    GOOGLE_EXTERNAL_ACCOUNT_OUTPUT_FILE: saved,
  };
  return (await calls.run(command.split(/\s+/), env, ISSUER, PROGRAM_ANSWER)).id_token;
}

function savedAnswer(file: string): z.infer<typeof PROGRAM_ANSWER> | undefined {
  try {
    return parseJsonAs(readFileSync(file, 'utf8'), PROGRAM_ANSWER);
  } catch {
    return undefined;
  }
}
