import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { View, type PageProps } from '@/app/components/view';
import { readDueMessages } from '@/db/alerts/due-messages';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readLatestWeek } from '@/db/reports/review/read-review';
import { readSetting } from '@/db/settings';
import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import { NO_OWN_ADDRESS } from '@/lib/alerts/mail/send-letter';
import { PLACEHOLDER_ADMIN } from '@/lib/base/email-address';
import { formatTime } from '@/lib/base/format';
import { ALERTS_SCHEDULE, readSchedule } from '@/lib/base/settings/server-settings';
import { sendDueMessages, sendTestMail, switchDigests } from './actions';
import { DueSection } from './due-section';
import { OutboxSection } from './outbox-section';
import { PreviewSection } from './preview-section';

export const metadata = { title: 'Alerts' };

export default async function AlertsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store, ownStore, viewer, demo } = await requireViewer('admin');
  const view = new View('/settings/alerts', await searchParams);
  const { scheduled } = readSetting(store, ALERT_SETTINGS);
  const week = readLastAnalysis(store) ? readLatestWeek(store, Date.now()).from : undefined;
  const hasAddress = viewer.email !== PLACEHOLDER_ADMIN;
  // The demo's store has no accounts.
  const env = demo
    ? { ...process.env, BRICKWATCH_ADMIN_EMAIL: hasAddress ? viewer.email : 'admin@example.com' }
    : process.env;
  const { drafts, notices, webhooks } = readDueMessages(store, env, Date.now(), week);
  const hasServer = Boolean(process.env.SMTP_URL?.trim());
  const next = readSchedule(process.env, ALERTS_SCHEDULE.setting, ALERTS_SCHEDULE.fallback)?.nextRun();
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="Digests to owners, budget alerts and the weekly review, by email, Slack or Teams."
      />
      {demo && <Notice title="The demo never sends.">This is what would go out if its data were yours.</Notice>}
      {notices.map((notice) => (
        <Notice key={notice} tone="warn">
          {notice}
        </Notice>
      ))}
      <PreviewSection store={store} origin={readLinkOrigin(ownStore, process.env)} drafts={drafts} view={view} />
      <SideBySide>
        <Section
          title="Scheduled digests"
          description="Each owner hears of their own findings, at most once a day. Read a few below before you turn this on. Budget alerts, the review and notices to admins go out either way."
          actions={<Badge tone={scheduled ? 'good' : 'neutral'}>{scheduled ? 'On' : 'Off'}</Badge>}
        >
          <ActionForm
            action={switchDigests}
            submit={scheduled ? 'Turn off' : 'Turn on'}
            look={scheduled ? 'plain' : 'primary'}
            values={{ digests: scheduled ? 'off' : 'on' }}
          />
          <p className="text-muted">
            {!hasServer && webhooks.length === 0
              ? 'Nothing goes out until there is a mail server or a webhook.'
              : next
                ? `What is due goes out next at ${formatTime(next.getTime())}${scheduled ? '' : ', without digests while they are off'}.`
                : `Nothing goes out by itself, since ${ALERTS_SCHEDULE.setting} is off.`}
          </p>
          <ActionForm
            action={sendDueMessages}
            submit="Send now"
            look="plain"
            confirm={demo ? undefined : 'Send all that is due now, digests included?'}
          />
        </Section>
        <Section
          title="Mail server"
          description={
            hasServer
              ? `The one in SMTP_URL. ${hasAddress ? `A test goes to ${viewer.email}.` : NO_OWN_ADDRESS}`
              : 'To send email, set SMTP_URL and BRICKWATCH_MAIL_FROM, and start Brickwatch again.'
          }
          actions={<Badge tone={hasServer ? 'good' : 'warn'}>{hasServer ? 'Set' : 'Not set'}</Badge>}
        >
          {hasServer && hasAddress && !demo && <ActionForm action={sendTestMail} submit="Send a test" look="plain" />}
          <p className="text-muted">
            {webhooks.length > 0
              ? `Webhooks: ${webhooks.map(({ recipient }) => recipient).join(', ')}.`
              : 'For Slack or Teams, set BRICKWATCH_WEBHOOKS, as docs/alerts.md shows.'}
          </p>
        </Section>
      </SideBySide>
      <DueSection drafts={drafts} view={view} />
      <OutboxSection store={store} view={view} />
    </>
  );
}
