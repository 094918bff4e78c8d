import type { ReactNode } from 'react';
import { CodeBlock } from '@/app/components/code-block';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Switcher } from '@/app/components/switcher';
import { AFTER_FIRST_STEP, snippetsOf, type Fix, type SnippetKind } from '@/lib/fixes/fix';

const HOW_TO_USE: Partial<Record<SnippetKind, string>> = {
  cli: 'Needs bash, jq, and the Databricks CLI signed in to this workspace. If Terraform or a bundle manages it, change it there, or the next deploy undoes this.',
  terraform:
    'Only the fields to change. Merge them into the resource that you have, and read the plan before you apply.',
  bundle: 'Only the fields to change. Merge them into the resource that you have, and validate before you deploy.',
};

/** The gentle first step before the whole change, where there is one. */
export function FixStages({ fix }: { fix: Fix | null }): ReactNode {
  return (
    <>
      <FixSection fix={fix?.firstStep ?? null} title="Take the gentle first step" id="first-step" />
      <FixSection fix={fix} description={fix?.firstStep && AFTER_FIRST_STEP} />
    </>
  );
}

export function FixSection({
  fix,
  title = 'The fix',
  id = 'fix',
  description,
}: {
  fix: Fix | null;
  title?: string;
  id?: string;
  description?: string;
}): ReactNode {
  if (!fix) return null;
  const steps = (
    <ol className="ml-5 list-decimal space-y-1.5 [overflow-wrap:anywhere]">
      {fix.steps.map((step, index) => (
        <li key={index}>{step}</li>
      ))}
    </ol>
  );
  const snippets = snippetsOf(fix).map(({ kind, name, code }) => ({
    name,
    content: (
      <>
        <p className="text-muted">{HOW_TO_USE[kind]}</p>
        <CodeBlock label={name} code={code} />
      </>
    ),
  }));
  return (
    <Section
      title={title}
      id={id}
      description={description}
      actions={
        fix.link && (
          <a href={fix.link} target="_blank" rel="noreferrer" className="button">
            Open in Databricks
          </a>
        )
      }
    >
      <Notice tone={/^Restarts no/.test(fix.restarts) ? 'neutral' : 'warn'}>{fix.restarts}</Notice>
      {fix.sql && snippets.length === 1 ? (
        <>
          {steps}
          <CodeBlock label="SQL" code={fix.sql} />
        </>
      ) : (
        <Switcher label="Ways to make the change" views={[{ name: 'Steps', content: steps }, ...snippets]} />
      )}
    </Section>
  );
}
