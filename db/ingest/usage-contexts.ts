import { memoized } from '@/lib/base/memoized';
import type { UsageContext } from '@/lib/model/records';
import { withStandIns, type Erasure } from '@/lib/model/stand-in';
import type { Store } from '../store';
import { tagSetReader, type TagSetWriter } from './tag-sets';

const MOST_PARSED_SHAPES = 20_000;

type StoredContext = [shapeId: number, jobId: string | null, jobName: string | null, tagSetId: number];

const COLUMNS = 'shape_id, job_id, job_name, tag_set_id';

/** It parses each shape once. An undo frees ids, so it must not outlive a job. */
export function contextReader(store: Store): (id: number) => UsageContext {
  const client = store.$client;
  const row = client.prepare<[number], StoredContext>(`select ${COLUMNS} from usage_contexts where id = ?`).raw();
  // With a place for every field, so that a context is a plain copy of it.
  const shape = client
    .prepare<[number], string>(
      `select json_set(json_remove(context, '$.hasJob'), '$.jobId', null, '$.jobName', null, '$.tags', null)
      from context_shapes where id = ?`,
    )
    .pluck();
  const shapeOf = memoized((id) => JSON.parse(shape.get(Number(id)) as string) as UsageContext, MOST_PARSED_SHAPES);
  const tagsOf = tagSetReader(store);
  return (id) => {
    const [shapeId, jobId, jobName, tagSetId] = row.get(id) as StoredContext;
    return { ...shapeOf(String(shapeId)), jobId, jobName, tags: tagsOf(tagSetId) };
  };
}

/** Finds or stores usage contexts, for one load. After a rollback, make a new one. */
export class ContextWriter {
  /** The rows of one resource mostly share one object. */
  private readonly ids = new WeakMap<UsageContext, number>();
  private readonly statements;

  constructor(
    { $client: client }: Store,
    private readonly tagSets: TagSetWriter,
    private readonly erasures: readonly Erasure[],
  ) {
    this.statements = {
      find: client
        .prepare<StoredContext, number>(`select id from usage_contexts where (${COLUMNS}) is (?, ?, ?, ?) order by id`)
        .pluck(),
      add: client.prepare(`insert into usage_contexts (id, ${COLUMNS}) values (?, ?, ?, ?, ?)`),
      findShape: client.prepare<[string], number>('select id from context_shapes where context = ?').pluck(),
      addShape: client.prepare('insert into context_shapes (context) values (?)'),
    };
  }

  idOf(context: UsageContext): number {
    let id = this.ids.get(context);
    if (id !== undefined) return id;
    const stored = this.partsOf(context);
    id = this.statements.find.get(...stored) ?? Number(this.statements.add.run(null, ...stored).lastInsertRowid);
    this.ids.set(context, id);
    return id;
  }

  /** For a context of an earlier format, whose usage rows have this id. */
  addAs(id: number, context: UsageContext): void {
    this.statements.add.run(id, ...this.partsOf(context));
  }

  private partsOf(context: UsageContext): StoredContext {
    const { jobId, jobName, tags } = context;
    const lasting = { ...context, jobId: undefined, jobName: undefined, tags: undefined };
    const shape = this.erased(`{"hasJob":${jobId !== null},${JSON.stringify(lasting).slice(1)}`);
    const { findShape, addShape } = this.statements;
    const shapeId = findShape.get(shape) ?? Number(addShape.run(shape).lastInsertRowid);
    return [shapeId, jobId && this.erased(jobId), jobName && this.erased(jobName), this.tagSets.idOf(tags)];
  }

  private erased(text: string): string {
    return this.erasures.length > 0 ? withStandIns(text, this.erasures) : text;
  }
}
