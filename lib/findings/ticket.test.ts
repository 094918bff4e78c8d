import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TICKET_PRESETS, TICKET_TEMPLATE, ticketAddress } from './ticket';

const LINK = 'https://brickwatch.example.com/actions/cluster.1.a';
const filled = (id) => TICKET_PRESETS[id].template.replace(/YOUR_[A-Z_]+/g, 'acme');
const faultOf = (template) => TICKET_TEMPLATE.schema.safeParse({ template }).error?.issues[0].message;

test.each([
  ['jira', 'summary', 'description', `${LINK}\n\nA <b> & c#d`],
  ['github', 'title', 'body', `${LINK}\n\nA <b> & c#d`],
  ['azure-boards', '[System.Title]', '[System.Description]', `<p>${LINK}</p><p>A &#60;b&#62; &#38; c#d</p>`],
])('the preset for %s carries text as text', (id, titleField, bodyField, body) => {
  expect(faultOf(filled(id))).toBeUndefined();
  const ticket = { key: 'k', link: LINK, title: 'x&labels=y {body}', lines: ['A <b> & c#d'] };
  const { searchParams } = new URL(ticketAddress(filled(id), ticket));
  expect([searchParams.get(titleField), searchParams.get(bodyField)]).toEqual([ticket.title, body]);
});

test('any text gives an address of at most 2,000 characters that keeps its link', () => {
  const text = fc.string({ unit: 'binary', maxLength: 400, size: 'max' });
  const property = fc.property(text, fc.array(text, { maxLength: 6 }), (title, lines) => {
    const address = ticketAddress(filled('github'), { key: 'k', link: LINK, title, lines });
    expect(address.length).toBeLessThanOrEqual(2000);
    expect(new URL(address).searchParams.get('body')).toContain(LINK);
  });
  fc.assert(property, { seed: 17, numRuns: 50 });
});

test.each([
  [TICKET_PRESETS.github.template, 'Replace YOUR_OWNER'],
  ['javascript:alert(1)//{title}', 'https://'],
  ['https://{key}.example.com/new', 'https://'],
  ['https://me:secret@example.com/new?t={title}', 'user name'],
  ['https://example.com/new?t={summary}', '{summary} is no placeholder'],
  ['https://example.com/new', 'at least one'],
])('%s is refused', (template, reason) => expect(faultOf(template)).toContain(reason));
