import { workloadLabel, type Subject } from '@/lib/model/subject';

/** What the downloads of findings and of actions say of a row's subject. */
export const SUBJECT_COLUMNS: Record<string, (row: { subject: Subject }) => string | null> = {
  Kind: ({ subject }) => subject.ref.kind,
  Name: ({ subject }) => workloadLabel(subject.ref),
  Id: ({ subject }) => subject.ref.id,
  'Workspace id': ({ subject }) => subject.ref.workspaceId,
  Owner: ({ subject }) => subject.owner,
  Team: ({ subject }) => subject.team,
};
