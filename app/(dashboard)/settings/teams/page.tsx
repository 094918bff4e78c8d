import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { DownloadLinks } from '@/app/components/download-links';
import { FieldRow, TextField } from '@/app/components/fields';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { readMissingTeams, readTeamHolders } from '@/db/access/teams/team-holders';
import { readCostReport } from '@/db/cost/cost-report';
import { readRuleCaptures } from '@/db/cost/rule-captures';
import { readTagValues } from '@/db/cost/tag-keys';
import { readKnownTeams } from '@/db/cost/teams';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readSetting } from '@/db/settings';
import { addDays, dayOf } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import { suggestMerges } from '@/lib/cost/teams/merges';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { formatRange } from '../../cost/cost-view';
import { saveFallbackTag } from './actions';
import { Merges } from './merges';
import { RuleEditor } from './rule-editor';
import { RuleList } from './rule-list';
import { Splits } from './splits';
import { TeamList } from './team-list';
import { TeamMerges } from './team-merges';
import { TeamWarnings } from './team-warnings';

export const metadata = { title: 'Team rules' };

const PREVIEW_DAYS = 30;

export default async function TeamRulesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store, ownStore } = await requireViewer('admin');
  const view = new View('/settings/teams', await searchParams);
  const settings = readSetting(store, TEAM_SETTINGS);
  const to = readUsageSpan(store)?.lastDay ?? dayOf(Date.now());
  const range = { from: addDays(to, 1 - PREVIEW_DAYS), to };
  const { rows, currency } = readCostReport(store, { by: 'team' });
  const teams = readKnownTeams(store);
  // One that only bears shared cost needs a cost centre too.
  const charged = [...new Set([...teams, ...rows.flatMap(({ key }) => key ?? [])])];
  const missing = readMissingTeams(store, readTeamHolders(store, process.env, ownStore));
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="Who pays for what. A change applies at once, to the past too, but for closed months."
        actions={<DownloadLinks name="team-rules" />}
      />
      <TeamWarnings settings={settings} teams={teams} missing={missing} />
      <TeamList view={view} settings={settings} names={charged} />
      <Section
        title="Rules"
        description={`The first that matches names the team. Cost is at list price, for ${formatRange(range)}.`}
      >
        <RuleList settings={settings} captures={readRuleCaptures(store, settings, range)} currency={currency} />
      </Section>
      <RuleEditor {...{ store, view, settings, range, currency }} />
      <Section title="Fallback tag" description="Where no rule matches, the value of this tag is the team.">
        <ActionForm action={saveFallbackTag} version={versionOf(settings.fallbackTag)} submit="Save tag" look="plain">
          <FieldRow>
            <TextField
              label="Fallback tag key"
              name="key"
              defaultValue={settings.fallbackTag ?? ''}
              hint="Leave it empty to use only the rules."
            />
          </FieldRow>
        </ActionForm>
      </Section>
      <TeamMerges settings={settings} teams={teams} missing={missing.map(({ team }) => team)} />
      <Merges settings={settings} suggestions={suggestMerges(readTagValues(store))} />
      <Splits settings={settings} teams={teams} />
    </>
  );
}
