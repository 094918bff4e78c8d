import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import type { MissingTeam } from '@/db/access/teams/team-holders';
import { splitConflict } from '@/lib/cost/teams/split-draft';
import { lateTagName, teamDirectory } from '@/lib/cost/teams/team-directory';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';

interface Props {
  settings: TeamSettings;
  teams: string[];
  missing: MissingTeam[];
}

export function TeamWarnings({ settings, teams, missing }: Props): ReactNode {
  const { nameOf } = teamDirectory(settings);
  const takenUp = settings.records
    ?.flatMap(({ retired }) => retired)
    .filter((name) => teams.includes(lateTagName(name)));
  const conflict = splitConflict(settings);
  const warnings = [
    ...missing.map(({ team, holders }) => `No usage belongs to “${team}”, which is named by ${holders.join(', ')}.`),
    ...(takenUp ?? []).map(
      (name) =>
        `A tag has taken up “${name}”, a former name of “${nameOf(name)}”. Its usage counts as “${lateTagName(name)}”.`,
    ),
  ];
  return (
    <>
      {warnings.length > 0 && (
        <Notice tone="warn">
          {warnings.map((warning) => (
            <span key={warning} className="block">
              {warning}
            </span>
          ))}
          If another team is meant, <Link href="#merges">merge the two</Link>.
        </Notice>
      )}
      {conflict && <Notice tone="warn">{conflict}</Notice>}
    </>
  );
}
