// All that a patch needs to know of the findings. A server's API gives the same, so that a patch can be made in CI.
import { z } from 'zod';
import type { Edit, FieldTest } from '@/lib/model/edit';

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const path = z.tuple([z.string()], z.string());

const fieldTest: z.ZodType<FieldTest> = z.union([
  z.strictObject({ is: z.literal('on'), path }),
  z.strictObject({ is: z.enum(['one-of', 'none-of']), path, values: z.array(scalar), fallback: scalar.optional() }),
  z.strictObject({ is: z.literal('listed'), path, key: z.string(), name: z.string() }),
  z.strictObject({ is: z.literal('changed'), seen: z.array(z.strictObject({ paths: z.array(path), value: scalar })) }),
]);

const guarded = { path, seen: scalar.optional(), when: fieldTest.optional() };

/** Strict, since a field that a newer server adds to an edit could be one that must not be ignored. */
const fieldEdits = [
  z.strictObject({ op: z.literal('precondition'), refuseIf: fieldTest, reason: z.string() }),
  z.strictObject({ op: z.literal('set'), ...guarded, value: scalar }),
  z.strictObject({ op: z.literal('remove'), ...guarded }),
  z.strictObject({ op: z.literal('set-if-absent'), path, value: scalar }),
  z.strictObject({ op: z.literal('add-word'), path, value: z.string() }),
  z.strictObject({ op: z.literal('replace-text'), path, from: z.string(), to: z.string() }),
  z.strictObject({
    op: z.literal('put-entries'),
    path,
    key: z.string(),
    entries: z.array(z.record(z.string(), scalar)),
  }),
] as const;

const edit: z.ZodType<Edit> = z.union([
  ...fieldEdits,
  z.strictObject({
    op: z.literal('edit-entries'),
    path,
    where: z.array(fieldTest),
    which: z.union([z.string(), z.strictObject({ key: z.string(), names: z.array(z.string()) })]),
    edits: z.array(z.union(fieldEdits)),
    ifNone: z.string().nullable(),
  }),
]);

const keyedList = z.object({ list: z.string(), key: z.string() });

const plan = z.object({
  edits: z.array(edit),
  part: z
    .object({
      field: z.string(),
      shared: keyedList,
      users: keyedList,
      of: z.union([z.object({ shared: z.string() }), z.object({ user: z.string() })]).nullable(),
      missing: z.string(),
    })
    .optional(),
});

const reason = z.object({
  key: z.string(),
  title: z.string(),
  summary: z.string(),
  monthlySaving: z.number(),
  confidence: z.enum(['measured', 'estimated']),
  risk: z.string(),
  checks: z.array(z.string()),
});

const change = z.object({
  text: z.string(),
  findings: z.array(reason),
  hasFirstStep: z.boolean().describe('A smaller step is advised before this size.'),
  restarts: z.string().nullable(),
  plan: z.union([plan, z.string().describe('Why no patch can make it.')]),
});

const workload = z.object({
  kind: z.string(),
  id: z.string(),
  workspaceId: z.string(),
  name: z.string(),
  product: z.string().optional(),
  clusterKey: z.string().optional(),
});

const resource = z.object({
  workload,
  workspaceUrl: z.string().nullable(),
  bundlePath: z.string().nullable().describe('The metadata file of the bundle that Databricks says deployed it.'),
  namesakes: z.enum(['none', 'in-other-workspaces', 'in-its-workspace']),
  changes: z.array(change),
});

export const patchRequest = z.object({
  asOf: z.iso.date().nullable(),
  currency: z.string().regex(/^[A-Za-z]{3}$/),
  resources: z.array(resource),
});

export type PatchRequest = z.infer<typeof patchRequest>;
export type WantedResource = z.infer<typeof resource>;
export type WantedChange = z.infer<typeof change>;
export type PatchPlan = z.infer<typeof plan>;
