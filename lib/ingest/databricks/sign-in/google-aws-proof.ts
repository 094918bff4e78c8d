// To Google, an identity of AWS is a signed request for GetCallerIdentity, which Google then sends.
import { createHmac, hash } from 'node:crypto';
import { z } from 'zod';
import { WarehouseError } from '../failures/warehouse-error';
import { TOKEN_TEXT, type SignInCalls, type SignInRequest } from './calls';
import { provided, type SignInTarget } from './method';
import type { AwsSource } from './google-credential-file';

const ALGORITHM = 'AWS4-HMAC-SHA256';
const KEYS = z.object({ AccessKeyId: z.string(), SecretAccessKey: z.string(), Token: z.string().optional() });
const ISSUER = {
  name: "AWS's instance metadata",
  remedy: 'Give this machine a role, or set AWS_REGION, AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.',
};

type AwsKeys = z.infer<typeof KEYS>;

export async function awsProof(
  source: AwsSource,
  audience: string,
  target: SignInTarget,
  calls: SignInCalls,
): Promise<string> {
  const { region, keys } = await awsIdentity(source, target, calls);
  const url = source.regional_cred_verification_url.replace('{region}', region);
  const address = URL.parse(url);
  if (!address)
    throw new WarehouseError(
      'credentials',
      "AWS's address is not valid. Check AWS_REGION and Google's file of credentials.",
    );
  // In the order of their names, as the signature needs them.
  const headers = {
    host: address.host,
    'x-amz-date': new Date(calls.now()).toISOString().replace(/[-:]|\.\d+/g, ''),
    ...(keys.Token && { 'x-amz-security-token': calls.secret(keys.Token) }),
    'x-goog-cloud-target-resource': audience,
  };
  const signed = Object.entries({
    Authorization: calls.secret(signatureOf(address, headers, region, keys)),
    ...headers,
  });
  return encodeURIComponent(
    JSON.stringify({ url, method: 'POST', headers: signed.map(([key, value]) => ({ key, value })) }),
  );
}

/** The machine is asked only at the addresses that the file names, and only for what the environment lacks. */
async function awsIdentity(
  source: AwsSource,
  target: SignInTarget,
  calls: SignInCalls,
): Promise<{ region: string; keys: AwsKeys }> {
  const region = provided(target, 'AWS_REGION') ?? provided(target, 'AWS_DEFAULT_REGION');
  const keys = KEYS.safeParse({
    AccessKeyId: provided(target, 'AWS_ACCESS_KEY_ID'),
    SecretAccessKey: provided(target, 'AWS_SECRET_ACCESS_KEY'),
    Token: provided(target, 'AWS_SESSION_TOKEN'),
  }).data;
  if (region && keys) return { region, keys };
  const text = (request: SignInRequest) =>
    calls.read(request, ISSUER, (body) => TOKEN_TEXT.safeParse(body.trim()).data);
  const url = source.imdsv2_session_token_url;
  const session =
    url && (await text({ url, method: 'PUT', headers: { 'X-Aws-Ec2-Metadata-Token-Ttl-Seconds': '300' } }));
  const headers = session ? { 'X-Aws-Ec2-Metadata-Token': calls.secret(session) } : undefined;
  return {
    // It answers with a zone, such as us-east-2b.
    region: region ?? (await text({ url: source.region_url, headers })).slice(0, -1),
    keys:
      keys ??
      (await calls.ask({ url: `${source.url}/${await text({ url: source.url, headers })}`, headers }, ISSUER, KEYS)),
  };
}

/** Signature Version 4, for a POST without a body. */
function signatureOf(address: URL, headers: Record<string, string>, region: string, keys: AwsKeys): string {
  const time = headers['x-amz-date'] ?? '';
  const names = Object.keys(headers).join(';');
  const lines = Object.entries(headers).map(([name, value]) => `${name}:${value}`);
  address.searchParams.sort();
  const request = ['POST', address.pathname, address.search.slice(1), ...lines, '', names, hash('sha256', '')];
  const scope = [time.slice(0, 8), region, 'sts', 'aws4_request'];
  const signed = [ALGORITHM, time, scope.join('/'), hash('sha256', request.join('\n'))].join('\n');
  const signature = [...scope, signed].reduce<Buffer>(
    (key, part) => createHmac('sha256', key).update(part).digest(),
    Buffer.from(`AWS4${keys.SecretAccessKey}`),
  );
  return `${ALGORITHM} Credential=${keys.AccessKeyId}/${scope.join('/')}, SignedHeaders=${names}, Signature=${signature.toString('hex')}`;
}
