import type { TerraformType } from '@/lib/model/place';
import { expressionDoubt, GROUP, type Setting } from '../code/definition';
import { Doubt } from '../code/doubt';
import type { Sources } from '../code/sources';
import { spliced, spotAt, type SourceFile, type Splice } from '../code/text';
import { realigned } from './align';
import { attributeIn, blocksIn, type Block, type Body, type HclFile } from './syntax';
import { declarationsOf, followed, requireSoleUse, type Located, type Root } from './values';
import { adding, removing, replacing } from './write';

interface Scope {
  sources: Sources;
  root: Root;
  type: TerraformType;
}

export function blockSetting(scope: Scope, file: HclFile, { start, end, body }: Block): Setting {
  return settingOf(scope, { file, expression: { is: 'object', start, end, body }, via: [] });
}

function settingOf(scope: Scope, written: Located): Setting {
  const { sources, root, type } = scope;
  const found = (): Located => followed(sources, root, written);
  const unreadable = ({ file, expression: { start, end } }: Located): Doubt =>
    expressionDoubt(file.text.slice(start, end), spotAt(file, start));
  const group = (): Located & { body: Body } => {
    const it = found();
    if (it.expression.is !== 'object') throw unreadable(it);
    const computed = it.expression.body.items.find(({ name }) => name === null);
    if (computed) throw new Doubt('a key of the map is an expression', spotAt(it.file, computed.start));
    return { ...it, body: it.expression.body };
  };
  const dynamic = (file: HclFile, body: Body, name: string): Doubt | null => {
    const [block] = blocksIn(body.items, 'dynamic', name);
    return block ? new Doubt(`${name} is a dynamic block`, spotAt(file, block.start)) : null;
  };
  const changed = ({ file, via }: Located, splices: Splice[]): SourceFile => {
    requireSoleUse(sources, root, via);
    const { path } = file;
    const parse = (text: string): HclFile => sources.with({ path, text }).parsed(path, root.parse);
    return { path, text: realigned(file, parse(spliced(file.text, splices)), parse) };
  };

  return {
    at: () => spotAt(written.file, written.expression.start),
    value() {
      const it = found();
      if (it.expression.is === 'literal') return it.expression.value;
      if (it.expression.is === 'object') return GROUP;
      throw unreadable(it);
    },
    isVariable: () => written.expression.is === 'reference',
    names: () => group().body.items.map(({ name }) => name ?? ''),
    field(name) {
      const { file, body, via } = group();
      const doubt = dynamic(file, body, name);
      if (doubt) throw doubt;
      const [first, second] = body.items.filter((item) => item.name === name);
      if (second) throw new Doubt(`${name} is set twice`, spotAt(file, second.start));
      if (!first) return null;
      return first.is === 'block'
        ? blockSetting(scope, file, first)
        : settingOf(scope, { file, expression: first.value, via });
    },
    entries(list) {
      const { file, body } = group();
      const name = type.blocks?.[list] ?? list;
      const attribute = attributeIn(body.items, name);
      return {
        entries: blocksIn(body.items, name).map((block) => blockSetting(scope, file, block)),
        more: attribute
          ? new Doubt(`${name} is not written as blocks`, spotAt(file, attribute.start))
          : dynamic(file, body, name),
      };
    },
    replace(value) {
      const it = found();
      if (it.expression.is !== 'literal') throw unreadable(it);
      return changed(it, [replacing(it.expression, value)]);
    },
    add(name, data) {
      const it = group();
      requireOpenMap(scope, it);
      return changed(it, adding(it.file, it.body, name, data, type));
    },
    remove(name) {
      const it = group();
      const item = it.body.items.find((each) => each.name === name);
      if (!item) return it.file;
      const reference = it.file.references.find(({ start }) => start >= item.start && start < item.end);
      if (reference) {
        throw new Doubt(`${name} has to go, and its value comes from ${reference.path.join('.')}`, reference.at());
      }
      requireOpenMap(scope, it);
      return changed(it, [removing(it.file, it.body, item)]);
    },
  };
}

/** An `object` type fixes a variable's fields: Terraform drops another without a word, and refuses one less. */
function requireOpenMap({ sources, root }: Scope, { via }: Located): void {
  for (const { path, at } of via.filter(({ path }) => path[0] === 'var')) {
    for (const { file, block } of declarationsOf(sources, root, path[1] ?? '')) {
      const type = attributeIn(block.body.items, 'type')?.value;
      if (type && file.text.slice(type.start, type.end).includes('object')) {
        throw new Doubt(`the type of ${path.join('.')} fixes which fields it has`, at());
      }
    }
  }
}
