import { startCompany, type Company } from './company';
import { expect, expectAccessible, test, watchConsole } from './test';
import { Visitor } from './visitor';

let company: Company;
test.beforeAll(async ({ browser }) => void (company = await startCompany(browser)));
test.afterAll(() => company.stop());

test('single sign-on returns to the page that was asked for, with a secure cookie and the role of the groups', async () => {
  const page = await company.singleSignOn({ email: 'Analyst@Example.com', groups: ['finance'] }, '/findings?q=a+b');
  await expect(page).toHaveURL(`${company.url}/findings?q=a+b`);
  await expect(page.getByRole('banner')).toContainText('analyst@example.comFinOps');
  const [asked] = company.provider.requests;
  expect([asked!.get('code_challenge_method'), asked!.has('state'), asked!.has('nonce')]).toEqual(['S256', true, true]);
  expect(await page.context().cookies(company.url)).toContainEqual(
    expect.objectContaining({
      name: '__Secure-next-auth.session-token',
      secure: true,
      httpOnly: true,
      sameSite: 'Lax',
    }),
  );
  const headers = (await page.reload())!.headers();
  expect(headers['strict-transport-security']).toContain('max-age=');
  expect(headers['content-security-policy']).toMatch(/script-src 'self' 'nonce-[^']+';/);

  await company.singleSignOn({ email: 'analyst@example.com', groups: ['leads'] });
  await page.reload();
  await expect(page.getByRole('banner'), 'the first session follows').toContainText('Team lead');

  const left = await company.singleSignOn({ email: 'analyst@example.com', groups: [] });
  await expect(left.getByText('You have no access')).toBeVisible();
  await expectAccessible(left);
  await page.reload();
  await expect(page).toHaveURL(/\/sign-in/);
});

test('only a verified address counts, even an admin’s', async () => {
  for (const email_verified of [false, undefined]) {
    const page = await company.singleSignOn({ email: 'admin@example.com', email_verified });
    await expect(page.getByText('Your address is not verified')).toBeVisible();
  }
  const asEntra = await company.singleSignOn({ email: 'admin@example.com', email_verified: undefined, xms_edov: true });
  await expect(asEntra.getByRole('banner')).toContainText('Admin');
});

test('signing in never leads to another site', async () => {
  for (const next of ['https://other.example.com/', '//other.example.com', '/\\other.example.com']) {
    const page = await company.singleSignOn(
      { email: 'admin@example.com' },
      `/sign-in?${new URLSearchParams({ next })}`,
    );
    await expect(page).toHaveURL(`${company.url}/`);
  }
});

test('a link is mailed to an allowed domain, and an unknown address gets the same answer', async () => {
  const unknown = await company.askForLink('visitor@example.net', '/savings');
  const page = await company.askForLink('Engineer@example.org', '/savings');
  expect([page.url(), await page.innerText('main')]).toEqual([unknown.url(), await unknown.innerText('main')]);
  await expect.poll(() => company.linksTo('engineer@example.org')).toHaveLength(1);
  expect(company.linksTo('visitor@example.net')).toEqual([]);

  const [link] = company.linksTo('engineer@example.org');
  await page.goto(link!);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page).toHaveURL(`${company.url}/savings`);
  await expect(page.getByRole('banner')).toContainText('engineer@example.orgOwner');
  await unknown.goto(link!);
  await expect(unknown.getByText('That link no longer works')).toBeVisible();
});

test('too many tries are refused, without locking anyone out', async () => {
  const from = (client: string) => new Visitor(company.server.url, { 'x-forwarded-for': client });
  const ask = { method: 'POST', body: 'email=admin@example.com' };
  const statuses: number[][] = [];
  for (let count = 0; count < 31; count += 1) {
    const asked = await from('192.0.2.1').open('/sign-in/email', ask);
    const guessed = await from('192.0.2.1').open('/api/auth/callback/link?token=wrong', { method: 'POST' });
    statuses.push([asked.status, guessed.status]);
  }
  expect(statuses).toEqual([...Array(30).fill([303, 302]), [429, 429]]);
  expect((await from('192.0.2.2').open('/sign-in/email', ask)).status).toBe(303);
  expect((await from('192.0.2.2').open('/sign-in/email', { ...ask, body: 'a'.repeat(9000) })).status).toBe(413);
  await expect.poll(() => company.linksTo('admin@example.com')).toHaveLength(3);
  const { search } = new URL(company.linksTo('admin@example.com')[0]!);
  const used = await from('192.0.2.1').open(`/api/auth/callback/link${search}`, { method: 'POST' });
  expect(used.location).toBe(company.url);
});

test('an admin adds, changes and removes a user, each at once, and the audit log has it', async () => {
  const page = await company.singleSignOn({ email: 'admin@example.com' }, '/settings/users');
  const complaints = watchConsole(page);
  page.on('dialog', (dialog) => void dialog.accept());
  const row = (email: string) => page.getByRole('row').filter({ hasText: email });
  async function add(email: string, role: string): Promise<void> {
    await page.goto('/settings/users', { waitUntil: 'networkidle' });
    await page.getByLabel('Address').fill(email);
    await save(role);
  }
  async function edit(email: string, role: string): Promise<void> {
    await row(email).getByRole('link', { name: 'Edit' }).click();
    await expect(page.getByRole('heading', { name: 'Change a user' })).toBeVisible();
    await save(role);
  }
  async function save(role: string): Promise<void> {
    await page.getByLabel('Role').selectOption(role);
    await page.getByLabel('Teams', { exact: true }).fill('analytics\nbi');
    await page.getByRole('button', { name: 'Save user' }).click();
  }

  await add('admin@example.com', 'owner');
  await expect(page.getByText('is a user already (Admin)')).toBeVisible();
  await edit('admin@example.com', 'owner');
  await expect(page.getByText('is the last admin')).toBeVisible();
  await add('Buyer@example.com', 'finops');
  await expect(row('buyer@example.com')).toContainText('FinOps');
  const site = { url: company.server.url, brickwatch: company.brickwatch };
  const buyer = await Visitor.signedIn(site, 'buyer@example.com');
  const script = buyer.withToken(await buyer.newToken());
  const statuses = async () => [(await buyer.open('/data')).location, (await script.open('/api/v1/cost')).status];
  expect(await statuses()).toEqual([null, 200]);

  await edit('buyer@example.com', 'team-lead');
  await expect(row('buyer@example.com')).toContainText('Team lead of analytics, bi');
  expect(await statuses()).toEqual(['/not-allowed', 200]);

  await row('buyer@example.com').getByRole('button', { name: 'Remove' }).click();
  await expect(row('buyer@example.com')).toHaveCount(0);
  await add('buyer@example.com', 'finops');
  await expect(row('buyer@example.com')).toContainText('FinOps');
  expect(await statuses()).toEqual(['/sign-in', 401]);

  await page.goto('/settings/audit?q=buyer');
  await expect(page.getByRole('row').locator('p.font-medium:visible')).toHaveText([
    'Added a user',
    'Removed a user',
    'Saved a user',
    'Made an API token',
    'Signed in by link',
    'Made a sign-in link',
    'Added a user',
  ]);
  expect(complaints).toEqual([]);
});

test('a token is shown once, and stops working when it is revoked', async () => {
  const page = await company.singleSignOn({ email: 'admin@example.com' }, '/tokens');
  page.on('dialog', (dialog) => void dialog.accept());
  await page.getByLabel('Name').fill('Monthly report');
  await page.getByRole('button', { name: 'Make token' }).click();
  const token = await page.getByText(/^bw_/).innerText();
  const script = new Visitor(company.server.url).withToken(token);
  expect((await script.json('/api/v1/findings')).findings).toEqual([]);
  await page.reload({ waitUntil: 'networkidle' });
  expect(await page.content()).not.toContain(token);
  await page.getByRole('button', { name: 'Revoke' }).click();
  await expect(page.getByText('No tokens')).toBeVisible();
  expect((await script.open('/api/v1/findings')).status).toBe(401);
});

test('a form that is sent from another site changes nothing', async () => {
  const admin = await Visitor.signedIn(
    { url: company.server.url, brickwatch: company.brickwatch },
    'admin@example.com',
  );
  const origin = 'https://other.example.com';
  await admin.act('addAccount', { email: 'guest@example.net', role: 'admin' }, origin);
  expect((await admin.open('/download/users.csv')).text).toMatch(/^(?![^]*guest@)[^]*admin@example\.com/);
  for (const path of ['/sign-in/email', '/data/upload?name=a.csv', '/api/auth/signin/oidc', '/api/auth/signout']) {
    expect((await admin.open(path, { method: 'POST', headers: { origin }, body: 'a' })).status, path).toBe(403);
  }
});
