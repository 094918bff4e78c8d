// Each stage is run once undisturbed. Each round starts from the store before that run, goes wrong once or twice, runs
// again, and must end with the same store. `npm run test:faults` runs all the rounds.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { demoEstate } from '@/lib/demo/estate';
import { STACK, useCommandLine } from '../fixtures/command-line';
import { startMailServer } from '../fixtures/mail-server';
import { scratchFolder } from '../fixtures/store';
import { startWarehouse, type Warehouse } from '../warehouse';
import { contentsOf } from './contents';
import { planRound, type Mishap } from './plans';
import { ESTATE, FIRST, LATER, stagesOf, type Stage } from './stages';

const MOST_ROUNDS = 40;
const IS_EVERY_ROUND = process.env.MODE === 'every-round';
const SEED = Number(process.env.PROPERTY_SEED ?? 20260315);

const brickwatch = useCommandLine();
const folder = mkdtempSync(join(tmpdir(), 'brickwatch-faults-'));
const undisturbed = join(folder, 'undisturbed');
let warehouse: Warehouse;
let mail: Awaited<ReturnType<typeof startMailServer>>;

beforeAll(async () => {
  mkdirSync(undisturbed);
  warehouse = await startWarehouse(demoEstate({ ...ESTATE, now: FIRST }).tables, { rowsPerFetch: 500 });
  mail = await startMailServer();
});

afterAll(async () => {
  await Promise.all([warehouse.stop(), mail.stop()]);
  rmSync(folder, { recursive: true });
});

const STAGES = stagesOf({ folder, undisturbed, warehouse: () => warehouse, run: runOnUndisturbed });

const takeMail = () =>
  mail.received
    .splice(0)
    .map(({ recipients, subject, messageId }) => ({ letter: `${recipients} ${subject}`, messageId }));

async function runOnUndisturbed(args: string[]): Promise<void> {
  const { status, errors } = await startStage({ args }, undisturbed);
  expect(status, errors).toBe(0);
}

function startStage({ args, now = LATER }: Pick<Stage, 'args' | 'now'>, data: string, env = {}) {
  return brickwatch(data, args, {
    env: { ...warehouse.env, ...mail.env, FAULT_NOW: String(now), ...env },
    node: ['--require', resolve('e2e/faults/saboteur.cjs')],
  });
}

async function runUndisturbed(stage: Stage) {
  const [before, stepsFile] = [join(folder, stage.name), join(folder, 'steps')];
  await stage.prepare?.();
  cpSync(undisturbed, before, { recursive: true });
  const started = performance.now();
  const { status, errors } = await startStage(stage, undisturbed, { FAULT_STEPS_FILE: stepsFile });
  expect(status, errors).toBe(0);
  const [milliseconds, steps] = [performance.now() - started, Number(readFileSync(stepsFile, 'utf8'))];
  const [expected, letters] = [contentsOf(undisturbed), takeMail().map(({ letter }) => letter)];
  expect(expected.findings).not.toEqual([]);
  expect(letters.length > 1).toBe(stage.exposure === 'mail');
  const initial = existsSync(join(before, 'brickwatch.db')) ? contentsOf(before) : null;
  expect(initial).not.toEqual(expected);
  if (stage.atOnce) expect(stage.atOnce(initial)).not.toEqual(stage.atOnce(expected));
  return { before, initial, expected, steps, milliseconds, letters };
}

const references: Awaited<ReturnType<typeof runUndisturbed>>[] = [];

describe.each(STAGES)('$name', (stage) => {
  const { exposure } = stage;
  const place = STAGES.indexOf(stage);
  const start = (data: string, env = {}) => startStage(stage, data, env);
  let before: string, initial, expected, steps: number, milliseconds: number, letters: string[];

  // With the stages before it, so that one round can be run alone.
  beforeAll(async () => {
    while (references.length <= place) references.push(await runUndisturbed(STAGES[references.length]!));
    ({ before, initial, expected, steps, milliseconds, letters } = references[place]!);
  });

  async function suffer(data: string, { kill, warehouse: fault, mailServer }: Mishap): Promise<void> {
    if (fault) warehouse.fail(fault);
    if (mailServer === 'down') await mail.stop();
    if (mailServer === 'refuses') mail.refuse(letters[0]!.split(' ')[0]!);
    const killAt = kill?.by === 'step' ? { FAULT_KILL_AT: String(Math.ceil(kill.share * steps)) } : {};
    const run = start(data, { ...killAt, BRICKWATCH_TIMEOUT_SECONDS: '3' });
    const stop = () => void run.child.kill('SIGKILL');
    const timer = kill?.by === 'time' ? setTimeout(stop, kill.share * milliseconds) : undefined;
    if (mailServer === 'kills-sender') mail.hooks.onMail = stop;
    const { status, signal, errors } = await run;
    clearTimeout(timer);
    warehouse.recover();
    mail.refused.clear();
    mail.hooks.onMail = () => {};
    if (mailServer === 'down') await mail.start();
    expect([0, 1, 'SIGKILL']).toContain(signal ?? status);
    expect(errors).not.toMatch(STACK);
    if (stage.atOnce) expect([initial, expected].map(stage.atOnce)).toContainEqual(stage.atOnce(contentsOf(data)));
  }

  const firstRound = 1 + place * MOST_ROUNDS;
  const rounds = IS_EVERY_ROUND ? (stage.rounds ?? MOST_ROUNDS) : 1;
  test.each(Array.from({ length: rounds }, (_, index) => firstRound + index))('round %i', async (round) => {
    const plan = planRound(exposure, SEED + round * 7919);
    const data = scratchFolder();
    cpSync(before, data, { recursive: true });
    takeMail();
    for (const mishap of plan) await suffer(data, mishap);
    const { status, errors } = await start(data);
    const story = `After ${JSON.stringify(plan)}`;
    if (!stage.doneAlready?.test(errors)) expect(status, `${story}: ${errors}`).toBe(0);
    expect(errors, story).not.toMatch(/Another job/);
    const contents = contentsOf(data);
    const differing = Object.keys(expected).filter((part) => !isDeepStrictEqual(contents[part], expected[part]));
    expect(contents, `${story}, in ${differing}`).toEqual(expected);

    // A kill between the server's answer and its record repeats that one message, under the same id.
    const received = takeMail();
    const distinct = new Map(received.map(({ messageId, letter }) => [messageId, letter]));
    expect([...distinct.values()].sort(), story).toEqual(letters.toSorted());
    expect(received.length, story).toBeLessThanOrEqual(letters.length + plan.length);
  });
});
