// Why a finding that was open is not found again.
import { addDays, dayOf, type Day, type Instant } from '@/lib/base/time';
import type { StoredFinding } from '@/lib/model/finding';
import type { ClusterRecord } from '@/lib/model/records';
import { EVERYTHING } from '@/lib/model/viewer';
import { isClassic } from '@/lib/model/workload';
import { ruleOf } from '@/lib/rules';
import type { Absence, Estate } from '@/lib/rules/engine/rule';
import { lastChange, SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { findKind, type WorkloadOutline } from '@/lib/workloads/kinds';
import { namesakeKey } from '@/lib/workloads/service/namesakes';
import type { Analysis } from './analysis/report';
import { hideOthers } from './hide-others';

/** With fewer days since a gap in the data, quiet may only mean that nothing was loaded. */
const DAYS_TO_TRUST_QUIET = 7;

export interface Earlier {
  finding: StoredFinding;
  lastSeenOn: Day;
  /** What `settingsOf` gave when it was last seen. */
  settings: string | null;
}

export interface Judge {
  /** The values of the settings that its fix would change. Null where they are not known. */
  settingsOf(finding: StoredFinding): string | null;
  explain(earlier: Earlier): Absence;
}

export function absenceJudge(estate: Estate, { outcomes, coverage, workloads }: Analysis): Judge {
  const { asOf, unbrokenDays } = estate.window;
  const outlines = new Map(estate.workloads.map((outline) => [outline.key, outline]));
  const lacking = new Map(
    outcomes.flatMap(({ rule, subjectKey, needs }) => (needs ? [[`${rule} ${subjectKey}`, needs]] : [])),
  );
  const measured = new Set(workloads.flatMap(({ key, idleHours }) => (idleHours === null ? [] : [key])));
  const pooled = new Set(
    estate.workloads.flatMap(({ kind, ref, resourceKey: key }) =>
      findKind(kind)?.isPooled?.({ ...ref, key }) ? [key] : [],
    ),
  );
  const inUse = new Set([...estate.workloads.map(({ ref }) => ref), ...estate.sides].map((it) => it.workspaceId));

  function settings({ rule, change, subject, workloadKey }: StoredFinding): { values: string; at: Instant } | null {
    const outline = outlines.get(workloadKey);
    const fields = change && ruleOf(rule)?.proof?.settings;
    if (fields) return clusterSettings(outline, fields, estate);
    // A cluster's row also changes for what no rule reads, so only its named settings count.
    const own = outline?.compute === 'all-purpose' ? null : outline?.editedAt;
    const at = estate.jobs.get(subject.resourceKey)?.job?.changeTime ?? own;
    return change && at ? { values: String(at), at } : null;
  }

  function explain({ finding, lastSeenOn, settings: before }: Earlier): Absence {
    const { rule, workloadKey, subject } = finding;
    const outline = outlines.get(workloadKey);
    if (outline?.gone || estate.jobs.get(subject.resourceKey)?.gone) {
      return { state: 'resolved', note: 'Its workload was deleted.', fixedOn: null };
    }
    if ((estate.jobs.get(subject.resourceKey) ?? outline)?.paused)
      return { state: 'resolved', note: 'Its job was paused.', fixedOn: null };
    const now = settings(finding);
    if (now && before !== null && now.values !== before && asOf >= lastSeenOn) {
      return { state: 'resolved', note: 'Its settings changed.', fixedOn: dayOf(now.at) };
    }
    if (asOf <= lastSeenOn) return { state: 'withdrawn', note: 'A threshold changed, or the data behind it did.' };
    if (!outline && outlines.has(namesakeKey(workloadKey, subject.ref)))
      return {
        state: 'withdrawn',
        note: 'Another service has its name now, and each is judged under a key of its own.',
      };
    if (!outline && pooled.has(subject.resourceKey))
      return { state: 'withdrawn', note: 'Other teams use it now, and each team’s part is judged by itself.' };
    const usual = byBehaviour(finding, lastSeenOn);
    const facts = { usual, estate, hasMetrics: measured.has(workloadKey) };
    return ruleOf(rule)?.proof?.whenAbsent?.(hideOthers(finding, EVERYTHING), facts) ?? usual;
  }

  function byBehaviour({ rule, workloadKey, subject }: StoredFinding, lastSeenOn: Day): Absence {
    const outline = outlines.get(workloadKey);
    const ofRule = coverage.find((each) => each.rule === rule);
    const needs = lacking.get(`${rule} ${workloadKey}`);
    const blind = (needs && needs !== 'history') || (!outline && ofRule?.checked === 0 && ofRule.unchecked.length > 0);
    if (blind || !inUse.has(subject.ref.workspaceId) || unbrokenDays < DAYS_TO_TRUST_QUIET) return { state: 'open' };
    if (!outline && findKind(subject.ref.kind)) {
      return { state: 'resolved', note: 'Its workload has not run in this form for 30 days.', fixedOn: null };
    }
    const edited =
      outline && isClassic(outline)
        ? lastChange({ configHistory: estate.readConfigHistory(outline) }, [...SHAPE_FIELDS, 'autoTerminationMinutes'])
        : null;
    if (edited !== null && dayOf(edited) >= lastSeenOn) {
      return { state: 'resolved', note: 'Its settings changed.', fixedOn: dayOf(edited) };
    }
    return { state: 'resolved', note: 'It no longer behaves this way.', fixedOn: addDays(lastSeenOn, 1) };
  }

  return { settingsOf: (finding) => settings(finding)?.values ?? null, explain };
}

function clusterSettings(
  outline: WorkloadOutline | undefined,
  fields: readonly (keyof ClusterRecord)[],
  estate: Estate,
) {
  if (!outline || !isClassic(outline) || !outline.config) return null;
  const { config } = outline;
  const configHistory = estate.readConfigHistory(outline);
  const at = lastChange({ configHistory }, fields) ?? configHistory[0]?.changeTime ?? config.changeTime;
  return { values: JSON.stringify(fields.map((field) => config[field])), at };
}

/** The finding as it is kept while its rule is blind: still listed, but with no money counted. */
export function unconfirmed<Found extends StoredFinding>(finding: Found): Found {
  if (finding.monthlySaving === 0) return finding;
  const uncounted = { label: 'Not counted until it can be checked again', amount: -finding.monthlySaving };
  return { ...finding, monthlySaving: 0, saving: { dbu: 0, vm: 0 }, arithmetic: [...finding.arithmetic, uncounted] };
}
