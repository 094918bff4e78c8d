import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { billedStore, importRows, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import { UserError } from '@/lib/base/errors';
import { identityOf } from '@/lib/base/settings/stored-setting';
import { readDraft } from '@/lib/cost/teams/rule-draft';
import { savingSplit } from '@/lib/cost/teams/split-draft';
import {
  merging,
  mergingSpellings,
  removingRule,
  renaming,
  savingRule,
  settingCostCentre,
  unmerging,
} from '@/lib/cost/teams/team-edits';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { scopeOf } from '@/lib/model/viewer';
import { readAudience } from '../../alerts/audience';
import { readCostReport } from '../../cost/cost-report';
import { refreshRollups } from '../../cost/refresh-rollups';
import { readTeamNotices } from '../../cost/teams';
import { scopedStore } from '../../scope';
import { changeSetting, readSetting } from '../../settings';
import { readTeamDirectory } from '../../team-directory';
import { saveUser } from '../users';
import { changeTeams } from './change-teams';
import { readMissingTeams, readTeamHolders } from './team-holders';

const tagged = (dbus, tags) => usageRow(dbus, { custom_tags: tags });
const byProject = (team, pattern) => ({ team, conditions: [{ field: 'tag', key: 'project', pattern }] });

/** At $0.55: a has $55, b $110 and hub $220 by their tags, and ruled $440 by a rule. */
function bench() {
  const store = billedStore([
    tagged(100, { team: 'a' }),
    tagged(200, { team: 'b' }),
    tagged(400, { team: 'hub' }),
    tagged(800, { project: 'x' }),
  ]);
  setTeams(store, { rules: [byProject('ruled', 'x')] });
  const costs = (seen = store, filters = []) =>
    Object.fromEntries(readCostReport(seen, { by: 'team', filters }).rows.map(({ key, cost }) => [key, cost]));
  const change = (edit) => changeTeams(store, readTeamHolders(store, {}), edit);
  const ruleAt = (place) => identityOf(readSetting(store, TEAM_SETTINGS).rules[place]);
  return {
    ...{ store, costs, change, ruleAt },
    lead(team) {
      const user = saveUser(store, `${team}@example.com`, 'team-lead', [team]);
      return () => costs(scopedStore(store, scopeOf(user)));
    },
    saveRule: (fields, place?) =>
      change(
        savingRule(
          readDraft((field) => fields[field] ?? ''),
          place === undefined ? '' : ruleAt(place),
        ),
      ),
    missing: () => readMissingTeams(store, readTeamHolders(store, {})),
    load(row) {
      importRows(store, { 'billing.usage': [row] });
      refreshRollups(store);
    },
  };
}

const spelling = (from, into) => mergingSpellings({ key: 'team', from, into });

describe.each([
  ['the rename form', 'a', 55, ({ change }) => change(renaming('a', 'new'))],
  ['a merge into a new spelling', 'a', 55, ({ change }) => change(spelling('a', 'new'))],
  ['a new rule', 'a', 55, ({ saveRule }) => saveRule({ team: 'new', tagKey: 'team', tagValue: 'a' })],
  ['an edited rule', 'ruled', 440, ({ saveRule }) => saveRule({ team: 'new', tagKey: 'project', tagValue: 'x' }, 0)],
  ['a merge of the name that a rule gives', 'ruled', 440, ({ change }) => change(spelling('ruled', 'new'))],
])('after %s', (_, old, cost, rename) => {
  it('the lead, the filter, the split, the contact and the cost centre follow', () => {
    const on = bench();
    const { store, change, costs } = on;
    const seen = on.lead(old);
    change(savingSplit({ from: 'hub', method: 'fixed' }, `${old} = 25\nb = 75`));
    change(settingCostCentre(old, '4100'));
    changeSetting(store, ALERT_SETTINGS, (all) => ({ ...all, contacts: [{ team: old, address: 'c@example.com' }] }));

    expect(rename(on).join()).toContain(`“${old}” now counts as “new”, also for the lead ${old}@example.com`);
    const filters = [{ by: 'team', keys: [old] }];
    expect([seen(), costs(store, filters)]).toEqual([{ new: cost + 55 }, { new: cost + 55 }]);
    expect(readTeamNotices(store, { filters })).toEqual([`“${old}” now counts as “new”.`]);
    expect(readTeamDirectory(store).find('new').costCentre).toBe('4100');
    const finding = { subject: { resourceKey: '', owner: null, team: 'new' }, life: { assignee: null } };
    expect(readAudience(store, {}, 0).book.routeOf(finding).addresses).toEqual(['c@example.com']);
    expect(on.missing()).toEqual([]);
  });
});

it('merges two teams, adds up their shares, and gives each its own back', () => {
  const { store, change, costs, lead } = bench();
  const [ofA, ofB] = [lead('a'), lead('b')];
  change(savingSplit({ from: 'hub', method: 'fixed' }, 'a = 25\nb = 25\nruled = 50'));
  change(settingCostCentre('a', '1'));
  change(settingCostCentre('b', '2'));
  change(merging('a', 'b'));
  change(renaming('b', 'both'));
  expect([costs(), ofA(), ofB()]).toEqual([{ ruled: 550, both: 275 }, { both: 275 }, { both: 275 }]);
  expect(readTeamDirectory(store).find('a')).toEqual({ id: 'b', name: 'both', costCentre: '2' });
  change(unmerging('a'));
  expect([ofA(), ofB()]).toEqual([{ a: 110 }, { both: 165 }]);
  expect(readTeamDirectory(store).find('a').costCentre).toBe('1');
});

it('merges a name that a rule gives, from the form for spellings', () => {
  for (const key of ['team', '']) {
    const { change, costs } = bench();
    change(mergingSpellings({ key, from: 'ruled', into: 'a' }));
    expect(costs()).toEqual({ a: 495, hub: 220, b: 110 });
  }
});

it('follows a spelling into the rule that takes it', () => {
  const { store, change, lead } = bench();
  setTeams(store, { rules: [{ team: 'Bees', conditions: [{ field: 'tag', key: 'team', pattern: 'b' }] }] });
  const seen = lead('a');
  change(spelling('a', 'b'));
  expect(seen()).toEqual({ Bees: 165 });
});

it('follows a spelling that an earlier version merged', () => {
  const { store, lead } = bench();
  const seen = lead('a');
  setTeams(store, { valueMerges: [{ key: 'Team', from: 'A', into: 'b' }] });
  expect(seen()).toEqual({ b: 165 });
});

it('says why a merge or a split cannot take effect', () => {
  const { change } = bench();
  expect(() => change(spelling('nobody', 'a'))).toThrow('No usage has “nobody” as its tag team');
  expect(() => change(merging('a', 'nobody'))).toThrow('There is no team “nobody”');
  expect(() => change(savingSplit({ from: 'hub', method: 'even' }, 'a\nnobody'))).toThrow('no team “nobody”');
  change(savingSplit({ from: 'hub', method: 'even' }, 'A'));
  change(savingSplit({ from: 'b', method: 'even' }, 'ruled'));
  expect(() => change(merging('hub', 'b'))).toThrow('shared out in two ways');
  expect(() => change(merging('a', 'b'))).toThrow('bear a share of another');
});

describe('a lead', () => {
  it('gains nothing by a rename onto a name that is taken, or by a swap', () => {
    const { change, lead, saveRule } = bench();
    const [ofA, ofPlanned] = [lead('a'), lead('planned')];
    expect(() => change(renaming('b', 'a'))).toThrow('“a” is another team');
    expect(() => change(renaming('b', 'planned'))).toThrow('named by the lead planned@example.com');
    expect(() => change(spelling('b', 'planned'))).toThrow('named by the lead planned@example.com');
    change(renaming('a', 'spare'));
    expect(() => change(renaming('b', 'a'))).toThrow('was the name of another team');
    expect(() => saveRule({ team: 'a', tagKey: 'team', tagValue: 'b' })).toThrow('“a” now counts as “spare”');
    expect([ofA(), ofPlanned()]).toEqual([{ spare: 55 }, {}]);
  });

  it('gains nothing when a new tag takes up a former name, until the two are merged', () => {
    const { change, lead, load, costs } = bench();
    const seen = lead('ruled');
    change(renaming('ruled', 'new'));
    load(tagged(20, { team: 'ruled' }));
    expect([seen(), costs()['ruled (tag)']]).toEqual([{ new: 440 }, 11]);
    change(merging('ruled (tag)', 'new'));
    expect(seen()).toEqual({ new: 451 });
  });

  it('keeps the usage that is still tagged with the former name, and that which has the new one', () => {
    const { change, lead, load } = bench();
    const seen = lead('a');
    change(renaming('a', 'new'));
    load(tagged(20, { team: 'a' }));
    load(tagged(40, { team: 'new' }));
    expect(seen()).toEqual({ new: 88 });
  });

  it.each([
    ['is given to another team', { team: 'b', tagKey: 'project', tagValue: 'x' }],
    ['is put to another use', { team: 'other', tagKey: 'team', tagValue: 'b' }],
  ])('is not handed on when their rule %s, and the admin is told', (_, fields) => {
    const { lead, saveRule, missing } = bench();
    const seen = lead('ruled');
    expect(saveRule(fields, 0)).toContain(
      '“ruled” has no usage now, and is still named by the lead ruled@example.com.',
    );
    expect([seen(), missing()]).toEqual([{}, [{ team: 'ruled', holders: ['the lead ruled@example.com'] }]]);
  });

  it('sees exactly their own team again after any renames and undone merges', () => {
    const { store, change, lead } = bench();
    const own = { a: 55, b: 110, hub: 220, ruled: 440 };
    const firstNames = Object.keys(own);
    const leads = firstNames.map(lead);
    const start = readSetting(store, TEAM_SETTINGS);
    const step = fc.tuple(fc.boolean(), fc.constantFrom(...firstNames), fc.constantFrom(...firstNames, 'p', 'q', 'A'));
    const property = fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
      changeSetting(store, TEAM_SETTINGS, () => start);
      for (const [merges, team, other] of steps) {
        const { nameOf } = readTeamDirectory(store);
        try {
          change(merges ? merging(nameOf(team), nameOf(other)) : renaming(nameOf(team), other));
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
      }
      for (const { name, mergedInto } of readSetting(store, TEAM_SETTINGS).records ?? [])
        if (mergedInto) change(unmerging(name));
      expect(leads.map((seen) => Object.values(seen()))).toEqual(Object.values(own).map((cost) => [cost]));
    });
    fc.assert(property, { seed: 16, numRuns: 40 });
  });
});

it('gives a team its tag’s name back when the rule that named it is removed', () => {
  const { change, costs, saveRule, ruleAt } = bench();
  for (let round = 0; round < 2; round += 1) {
    saveRule({ team: 'new', tagKey: 'team', tagValue: 'a' });
    expect(costs().new).toBe(55);
    change(removingRule(ruleAt(1)));
    expect(costs().a).toBe(55);
  }
});

it('keeps a merged team’s rule its own through an edit', () => {
  const { change, costs, saveRule } = bench();
  change(merging('ruled', 'b'));
  saveRule({ team: 'b', tagKey: 'project', tagValue: 'x*' }, 0);
  change(unmerging('ruled'));
  expect(costs()).toMatchObject({ ruled: 440, b: 110 });
});

it('says that a filter’s team does not exist', () => {
  const filters = [{ by: 'team', keys: ['a', 'nobody', null] }];
  expect(readTeamNotices(bench().store, { filters })).toEqual(['There is no team “nobody”.']);
});
