import { describe, expect, it } from 'vitest';
import { HAS_SHELL_TOOLS, paste, testTarget } from '@/e2e/fixtures/fixes';
import { fixFor } from '../fix-for';

const TIMEOUT = { kind: 'job-timeout', seconds: 60 } as const;
const REFUSED = { sent: [], stderr: expect.stringContaining('Nothing was changed') };

describe.skipIf(!HAS_SHELL_TOOLS)('what a CLI snippet must not send (needs bash and jq)', () => {
  it('an id that the CLI itself has rounded', () => {
    const ref = { kind: 'job', id: '9007199254740993', workspaceId: '1', name: 'n' };
    const { cli } = fixFor(TIMEOUT, testTarget('job', { ref }));
    expect(paste(cli, '{"job_id": 9007199254740992, "settings": {}}')).toMatchObject(REFUSED);
  });

  it('a schedule, or any trigger, to a job that has a list of triggers', () => {
    const job = { job_id: 7, settings: { triggers: [{ schedule: { quartz_cron_expression: '0 0 2 * * ?' } }] } };
    const stagger = { kind: 'schedule', from: '0 0 2 * * ?', to: '0 10 2 * * ?', timeZone: null } as const;
    expect(paste(fixFor(stagger, testTarget('job')).cli, job)).toMatchObject(REFUSED);
    const { sent } = paste(fixFor(TIMEOUT, testTarget('job')).cli, job);
    expect(sent.map(({ body }) => body.new_settings)).toEqual([{ timeout_seconds: 60 }]);
  });
});
