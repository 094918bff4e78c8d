// The kinds of JSON file in which Google's tools keep credentials.
import { z } from 'zod';
import { parseJsonAs } from '@/lib/base/json';
import { WarehouseError } from '../failures/warehouse-error';

const TOKEN_URL = z.string().default('https://oauth2.googleapis.com/token');
const BILLED = { quota_project_id: z.string().optional() };
const REFRESHED = { client_id: z.string(), client_secret: z.string(), refresh_token: z.string(), ...BILLED };
const FORMAT = z.object({ type: z.string().optional(), subject_token_field_name: z.string().default('') }).optional();

const KEY = z.object({
  type: z.literal('service_account'),
  client_email: z.string(),
  private_key: z.string(),
  private_key_id: z.string().optional(),
  token_uri: TOKEN_URL,
  ...BILLED,
});
const USER = z.object({ type: z.literal('authorized_user'), token_uri: TOKEN_URL, ...REFRESHED });
const WORKFORCE_USER = z.object({
  type: z.literal('external_account_authorized_user'),
  token_url: z.string().default('https://sts.googleapis.com/v1/oauthtoken'),
  ...REFRESHED,
});
const AWS_SOURCE = z.object({
  environment_id: z.literal('aws1'),
  url: z.string().default(''),
  region_url: z.string().default(''),
  imdsv2_session_token_url: z.string().optional(),
  regional_cred_verification_url: z
    .string()
    .default('https://sts.{region}.amazonaws.com?Action=GetCallerIdentity&Version=2011-06-15'),
});
/** AWS's has a `url` too, so it goes first. */
const SOURCE = z.union([
  AWS_SOURCE,
  z.object({ file: z.string().min(1), format: FORMAT }),
  z.object({
    url: z.string().min(1),
    headers: z.record(z.string(), z.string()).optional(),
    format: FORMAT,
    environment_id: z.literal('').optional(),
  }),
  z.object({ executable: z.object({ command: z.string().trim().min(1), output_file: z.string().optional() }) }),
]);
const EXTERNAL = z.object({
  type: z.literal('external_account'),
  audience: z.string(),
  subject_token_type: z.string(),
  credential_source: SOURCE,
  token_url: z.string().default('https://sts.googleapis.com/v1/token'),
  service_account_impersonation_url: z.string().optional(),
  workforce_pool_user_project: z.string().optional(),
  client_id: z.string().optional(),
  client_secret: z.string().optional(),
  ...BILLED,
});
const OWN = [KEY, USER, WORKFORCE_USER, EXTERNAL] as const;
const IMPERSONATED = z.object({
  type: z.literal('impersonated_service_account'),
  service_account_impersonation_url: z.string(),
  delegates: z.array(z.string()).nullish(),
  source_credentials: z.union(OWN),
  ...BILLED,
});
const FILE = z.union([...OWN, IMPERSONATED]);

export type GoogleFile = z.infer<typeof FILE>;
export type GoogleKey = z.infer<typeof KEY>;
export type ExternalAccount = z.infer<typeof EXTERNAL>;
export type AwsSource = z.infer<typeof AWS_SOURCE>;

export function parseGoogleFile(text: string, setting: string): GoogleFile {
  const file = parseJsonAs(text, FILE);
  if (file) return file;
  throw unusableFile(setting);
}

export function impersonationUrlOf(file: GoogleFile): string | undefined {
  return ('service_account_impersonation_url' in file && file.service_account_impersonation_url) || undefined;
}

/** The service account that the file's identity acts as, if any. */
export function impersonatedAccountOf(file: GoogleFile): string | undefined {
  return /([^/:]+):\w+$/.exec(impersonationUrlOf(file) ?? '')?.[1]?.replace('%40', '@');
}

export function unusableFile(setting: string): WarehouseError {
  return new WarehouseError(
    'credentials',
    `${setting} gives no Google credentials that can be used. Give it the JSON key of a service account, or a file of credentials as gcloud wrote it.`,
  );
}
