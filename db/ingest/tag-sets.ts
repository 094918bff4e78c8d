import { hash } from 'node:crypto';
import { memoized } from '@/lib/base/memoized';
import { tagJoiner, TagSplitter, type TagBase } from '@/lib/ingest/loads/tag-split';
import type { Tags } from '@/lib/model/records';
import { withStandIns, type Erasure } from '@/lib/model/stand-in';
import { preparedOnce } from '../prepared';
import type { Store } from '../store';

/** A large estate has about this many workloads. */
const MOST_PARSED_BASES = 5000;
/** A few days of a large estate: enough to tell a load which values recur. */
const RECALLED_SETS = 5000;

type StoredSet = [baseId: number, own: string];

const statementsOf = preparedOnce(({ $client: client }) => ({
  set: client.prepare<[number], StoredSet>('select base_id, own from tag_sets where id = ?').raw(),
  base: client.prepare<[number], string>('select tags from tag_bases where id = ?').pluck(),
}));

/** It parses each base once. An undo frees ids, so it must not outlive a job. */
export function tagSetReader(store: Store): (id: number) => Tags {
  const { set, base } = statementsOf(store);
  const joinerOf = memoized(
    (id) => tagJoiner(JSON.parse(base.get(Number(id)) as string) as TagBase),
    MOST_PARSED_BASES,
  );
  return (id) => {
    const [baseId, own] = set.get(id) as StoredSet;
    return joinerOf(String(baseId))(JSON.parse(own) as string[]);
  };
}

/** Finds or stores sets of tags, for one load. After a rollback, make a new one. */
export class TagSetWriter {
  /** The clusters of one job mostly share one object. */
  private readonly ids = new WeakMap<Tags, number>();
  private readonly statements;
  private readonly read: (id: number) => Tags;
  private splitter: TagSplitter | undefined;

  constructor(
    private readonly store: Store,
    private readonly erasures: readonly Erasure[],
  ) {
    const client = store.$client;
    this.read = tagSetReader(store);
    this.statements = {
      findSets: client.prepare<[number], number>('select id from tag_sets where hash = ? order by id').pluck(),
      addSet: client.prepare('insert into tag_sets (hash, base_id, own) values (?, ?, ?)'),
      findBase: client
        .prepare<[number, string], number>('select id from tag_bases where hash = ? and tags = ?')
        .pluck(),
      addBase: client.prepare('insert into tag_bases (hash, tags) values (?, ?)'),
    };
  }

  idOf(tags: Tags): number {
    let id = this.ids.get(tags);
    if (id === undefined) this.ids.set(tags, (id = this.findOrAdd(tags)));
    return id;
  }

  private findOrAdd(given: Tags): number {
    const givenJson = JSON.stringify(given);
    const json = this.erasures.length > 0 ? withStandIns(givenJson, this.erasures) : givenJson;
    const tags = json === givenJson ? given : (JSON.parse(json) as Tags);
    const setHash = hashOf(json);
    const found = this.statements.findSets.all(setHash).find((id) => isSameTags(this.read(id), tags));
    if (found !== undefined) return found;
    const { base, own } = (this.splitter ??= this.recallSplitter()).split(tags);
    return Number(this.statements.addSet.run(setHash, this.baseIdOf(base), JSON.stringify(own)).lastInsertRowid);
  }

  private baseIdOf(base: TagBase): number {
    const json = JSON.stringify(base);
    const baseHash = hashOf(json);
    const { findBase, addBase } = this.statements;
    return findBase.get(baseHash, json) ?? Number(addBase.run(baseHash, json).lastInsertRowid);
  }

  private recallSplitter(): TagSplitter {
    const splitter = new TagSplitter();
    const latest = `select tags, own from tag_sets cross join tag_bases on tag_bases.id = base_id
      order by tag_sets.id desc limit ${RECALLED_SETS}`;
    for (const { tags, own } of this.store.$client.prepare<[], { tags: string; own: string }>(latest).iterate()) {
      if (!splitter.recall({ base: JSON.parse(tags) as TagBase, own: JSON.parse(own) as string[] })) break;
    }
    return splitter;
  }
}

/** After an erasure, so that tags which come again with the same stand-in are still found. */
export function rehashErasedTags(store: Store): void {
  const client = store.$client;
  const read = tagSetReader(store);
  const erasedBases = `from tag_bases where tags like '%erased-%'`;
  const erasedSets = `select id from tag_sets where own like '%erased-%' or base_id in (select id ${erasedBases})`;
  const rehashSet = client.prepare('update tag_sets set hash = ? where id = ?');
  for (const id of client.prepare<[], number>(erasedSets).pluck().all()) {
    rehashSet.run(hashOf(JSON.stringify(read(id))), id);
  }
  const rehashBase = client.prepare('update tag_bases set hash = ? where id = ?');
  for (const { id, tags } of client.prepare<[], { id: number; tags: string }>(`select id, tags ${erasedBases}`).all()) {
    rehashBase.run(hashOf(tags), id);
  }
}

/** Four bytes, which only narrow the search. */
function hashOf(json: string): number {
  return parseInt(hash('sha1', json).slice(0, 8), 16) | 0;
}

function isSameTags(left: Tags, right: Tags): boolean {
  for (const key in left) if (left[key] !== right[key]) return false;
  return Object.keys(left).length === Object.keys(right).length;
}
