import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { CodeBlock } from '@/app/components/code-block';
import { TextAreaField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { readSetting } from '@/db/settings';
import { versionOf } from '@/lib/base/version';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import { quoteName } from '@/lib/ingest/tables/table-name';
import { saveSchemas } from './actions';

export const metadata = { title: 'Tables' };

export default async function TableSettingsPage(): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const schemas = readSetting(store, UPKEEP_SCHEMAS);
  const privileges = schemas.flatMap((schema) => [
    `USE CATALOG ON CATALOG ${quoteName(schema.slice(0, schema.indexOf('.')))}`,
    `USE SCHEMA, SELECT ON SCHEMA ${quoteName(schema)}`,
  ]);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={
          <>
            The schemas that are checked for <Link href="/tables">table upkeep</Link>. A sync describes each table once
            a day, which keeps the warehouse up for a few seconds a table.
          </>
        }
      />
      <Section>
        <ActionForm action={saveSchemas} submit="Save" version={versionOf(readSetting(store, UPKEEP_SCHEMAS))}>
          <TextAreaField
            label="Schemas"
            name="schemas"
            rows={6}
            hint="One on each line, as catalog.schema"
            placeholder="main.sales"
            defaultValue={schemas.join('\n')}
          />
        </ActionForm>
      </Section>
      {schemas.length > 0 && (
        <Section
          title="Grants"
          description="Brickwatch reads only file counts and history, but the grant that allows this also allows reading the rows."
        >
          <CodeBlock
            label="For the owner of each schema to run"
            code={[...new Set(privileges)].map((privilege) => `GRANT ${privilege} TO \`<principal>\`;`).join('\n')}
          />
        </Section>
      )}
    </>
  );
}
