import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { FieldRow, TextField } from '@/app/components/fields';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { View, type PageProps } from '@/app/components/view';
import { readSetting } from '@/db/settings';
import { formatNumber } from '@/lib/base/format';
import { versionOf } from '@/lib/base/version';
import { REQUIRED_TAGS } from '@/lib/cost/teams/team-settings';
import { RULES } from '@/lib/rules';
import type { Threshold } from '@/lib/rules/engine/rule';
import { ALL_RULES, RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { saveRequiredTags, saveThresholds } from './actions';

export const metadata = { title: 'Rules' };

export default async function RulesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const opened = new View('/settings/rules', await searchParams).text('rule') ?? ALL_RULES.id;
  const stored = readSetting(store, RULE_THRESHOLDS);
  const requiredTags = readSetting(store, REQUIRED_TAGS);
  const rules = [ALL_RULES, ...RULES].filter(({ thresholds }) => Object.keys(thresholds).length > 0);
  return (
    <>
      <PageHeader title={metadata.title} description="When each rule fires. Empty a field to go back to its default." />
      <Section title="Required tags" description="A workload that lacks one of these gets an untagged finding.">
        <ActionForm action={saveRequiredTags} submit="Save tags" version={versionOf(requiredTags)}>
          <TextField
            name="tags"
            label="Tag keys"
            hint="Separate them with commas. With none, the tag that names the team is required."
            defaultValue={requiredTags.join(', ')}
          />
        </ActionForm>
      </Section>
      <Section>
        <div className="-my-3 divide-y">
          {rules.map(({ id, looksFor, thresholds }) => (
            <details key={id} id={id} open={id === opened} className="py-3">
              <summary className="cursor-pointer">
                <span className="mx-1 font-medium">{looksFor}</span>{' '}
                {id !== ALL_RULES.id && <span className="code text-muted">{id}</span>}{' '}
                {stored[id] && <Badge tone="accent">Changed</Badge>}
              </summary>
              <div className="pt-3">
                <ActionForm action={saveThresholds} submit="Save" values={{ rule: id }} version={versionOf(stored[id])}>
                  <FieldRow>
                    {Object.entries<Threshold>(thresholds).map(([field, { label, unit, fallback, min, max }]) => (
                      <TextField
                        key={field}
                        name={field}
                        label={label}
                        hint={`Default: ${formatNumber(fallback, 3)}${unit.startsWith('%') ? '' : ' '}${unit}`}
                        defaultValue={stored[id]?.[field] ?? fallback}
                        {...{ type: 'number', step: 'any', min, max }}
                      />
                    ))}
                  </FieldRow>
                </ActionForm>
              </div>
            </details>
          ))}
        </div>
      </Section>
    </>
  );
}
