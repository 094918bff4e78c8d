import { isMap, isScalar, isSeq, visit, type Node, type YAMLMap } from 'yaml';
import { groupBy } from '@/lib/base/collections';
import type { Scalar } from '@/lib/model/edit';
import { GROUP, type EntryKeys, type Setting } from '../code/definition';
import { Doubt, ifSure } from '../code/doubt';
import { spliced, type SourceFile, type Splice } from '../code/text';
import { followed, pairIn, pairsIn, requireSoleUse, spotOf, within, type BundleScope, type Placed } from './nodes';
import { addingEntries, addingField, removing, replacing, requireNothingElse } from './write';
import { isEmpty, keyOf, parseYaml } from './yaml-file';

/** A target's entries are added to the top level's, and in these lists joined with those of the same key. */
export const JOINED_BY: EntryKeys = {
  job_clusters: { field: 'job_cluster_key' },
  tasks: { field: 'task_key' },
  clusters: { field: 'label', fallback: 'default' },
};

/** One setting, from each place that defines it. Maps are merged, and otherwise the last wins. */
export function layeredSetting(scope: BundleScope, layers: [Placed, ...Placed[]]): Setting {
  const written = layers.findLast(({ node }) => !isEmpty(node)) ?? layers[0];
  const filled = (some: Placed[]): Placed[] =>
    some.map((it) => followed(scope, it)).filter(({ node }) => !isEmpty(node));
  const maps = (): Placed<YAMLMap>[] =>
    filled(layers).map((layer) => {
      if (!isMap(layer.node)) throw new Doubt('a map of settings was expected here', spotOf(layer));
      return { ...layer, node: layer.node };
    });
  const changed = (placed: Placed, field: string | null, splice: Splice): SourceFile => {
    requireSoleUse(scope, placed);
    const { file, node } = placed;
    const after = { path: file.path, text: spliced(file.text, [splice]) };
    requireNothingElse(file, scope.sources.with(after).parsed(file.path, parseYaml), node, field);
    return after;
  };

  return {
    at: () => spotOf(written),
    value() {
      const { node } = followed(scope, written);
      return isScalar(node) ? (node.value as Scalar | null) : GROUP;
    },
    isVariable: () => layers.some((layer) => followed(scope, layer).via.length > 0),
    names: () => [...new Set(maps().flatMap((map) => pairsIn(map).map(({ pair }) => keyOf(pair))))],
    field(name) {
      const [first, ...others] = within(maps(), name);
      return first ? layeredSetting(scope, [first, ...others]) : null;
    },
    entries(list) {
      const items = filled(within(maps(), list)).flatMap((layer) => {
        if (!isSeq(layer.node)) throw new Doubt(`${list} is not a list`, spotOf(layer));
        return (layer.node.items as Node[]).map((node) => ({ ...layer, node }));
      });
      const joined = groupBy(items, (item) => {
        const { field, fallback } = JOINED_BY[list] ?? {};
        if (!field) return item;
        // As written, since the bundle joins them before it fills in variables.
        const [key] = within([ifSure(() => followed(scope, item)) ?? item], field);
        const name = key && isScalar(key.node) ? String(key.node.value) : null;
        return fallback ? (name ?? fallback).toLowerCase() : (name ?? item);
      });
      return { entries: [...joined.values()].map((its) => layeredSetting(scope, its)), more: null };
    },
    replace(value) {
      const found = followed(scope, written);
      if (!isScalar(found.node)) throw new Doubt('a single value was expected here', spotOf(found));
      return changed(found, null, replacing(found.file, found.node, value));
    },
    add(name, data, layer) {
      const pick = <Some extends Placed>(some: Some[]): Some | undefined => some.at(layer === 'target' ? -1 : 0);
      const list = pick(filled(within(maps(), name)));
      if (list && isSeq(list.node) && Array.isArray(data)) {
        return changed(list, null, addingEntries(list.file, list.node, data));
      }
      const map = pick(maps());
      if (!map) throw new Doubt('a map of settings was expected here', spotOf(written));
      return changed(map, name, addingField(map.file, map.node, name, data));
    },
    remove(name) {
      const found = maps()
        .flatMap((map) => pairIn(map, name) ?? [])
        .at(-1);
      if (!found) return written.file;
      requireSoleUse(scope, found);
      const refuse = (reason: string): never => {
        throw new Doubt(`${name} has to go, and ${reason}`, spotOf({ ...found, node: found.pair.key }));
      };
      visit(found.pair.value, {
        Alias: (_, { source }) => refuse(`its value comes from the anchor &${source}`),
        Value(_, node) {
          if (node.anchor) refuse(`it holds the anchor &${node.anchor}`);
          if (isScalar(node) && String(node.value).includes('${')) refuse('its value comes from a variable');
        },
      });
      return changed(found, name, removing(found.file, found.node, found.pair));
    },
  };
}
