import { expect, it } from 'vitest';
import { digestLetter } from './digest-letter';
import { letterText } from './mail/letter';

const planOf = ({ findings }) => ({
  changes: [...new Set(findings.map(({ action }) => action))].map((text) => ({ text, later: null })),
  ...{ risks: [], checks: [], fix: null },
});
const SOURCES = { asOf: '2026-03-15', currency: 'USD', planOf, netOf: null };

const finding = (name: string, title: string, monthlySaving: number, action = 'Set a timeout.') => ({
  ...{ key: `${title}.${name}`, title, summary: `About ${title}.`, action, monthlySaving },
  saving: { dbu: monthlySaving, vm: 0 },
  subject: { key: name, ref: { kind: 'cluster', name }, owner: 'owner@example.com', team: null },
});

it('has one action for each workload, with one saving and its findings as the reasons', () => {
  const { title, sections } = digestLetter(
    [
      finding('a', 'Idle', 0),
      finding('a', 'Always on', 300),
      finding('a', 'Photon', 100, 'Turn Photon off.'),
      finding('b', 'Idle', 200),
    ],
    { ...SOURCES, netOf: ({ monthlySaving }) => monthlySaving * 0.8 },
  );
  expect(title).toBe('2 things to fix, worth about $600 a month');
  expect(sections.map(({ findings }) => findings)).toEqual([['Always on.a', 'Photon.a', 'Idle.a'], ['Idle.b']]);
  expect(sections[0]).toMatchObject({
    heading: 'Always on',
    figure: 'Saves about $400 a month ($320 net of discounts)',
  });
  expect(sections[0]!.lines.map(({ label }) => label)).toEqual(['To do', 'To do', 'Why', 'Photon', 'Idle']);
});

it('gives the steps of a gentle first change before those of the whole', () => {
  const fix = { steps: ['Set 2 workers.'], restarts: '', firstStep: { steps: ['Set 4 workers.'] } };
  const letter = digestLetter([finding('a', 'Too large', 100)], {
    ...SOURCES,
    planOf: (action) => ({ ...planOf(action), fix }),
  });
  expect(letterText(letter, { origin: '' })).toMatch(
    /gentle step:\n {2}1. Set 4 workers.\n\n.*whole change:\n.*\n {2}1. Set 2 workers./,
  );
});

it('cuts a long list after the ten worth most, with a link to the rest', () => {
  const findings = Array.from({ length: 13 }, (_, index) => finding(`c${index}`, 'Idle', 100 * (index + 1)));
  const { sections, links } = digestLetter(findings, SOURCES);
  expect(sections.slice(10)).toMatchObject([{ heading: 'And 3 more, worth about $600 a month' }]);
  expect(links).toMatchObject([{ href: '/actions?owner=owner%40example.com' }]);
});
