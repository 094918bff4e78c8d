/** One change, in each form that applies to it. */
export interface Fix {
  /** In Databricks' UI, or in the orchestrator that submits the runs. Plain text. */
  steps: string[];
  /** Where the steps start. Always HTTPS. */
  link: string | null;
  /** For bash, with the Databricks CLI and jq. */
  cli: string | null;
  terraform: string | null;
  bundle: string | null;
  sql: string | null;
  /** What the change interrupts, in a sentence. */
  restarts: string;
  /** The same with a gentler size, to make and check first, where the advice leads with one. */
  firstStep?: Fix;
}

export const STAGE_NAMES = { first: 'First, a gentle step', whole: 'Then, the whole change' };

export const AFTER_FIRST_STEP =
  'This goes from today’s settings straight to the end. After the first step, take it afresh once Brickwatch has seen the new size.';

export const SNIPPET_NAMES = { sql: 'SQL', cli: 'CLI', terraform: 'Terraform', bundle: 'Asset Bundle' } as const;

export type SnippetKind = keyof typeof SNIPPET_NAMES;

export const SNIPPET_KINDS = Object.keys(SNIPPET_NAMES) as SnippetKind[];

/** The snippets that apply, in the order in which they are shown. */
export function snippetsOf(fix: Fix): { kind: SnippetKind; name: string; code: string }[] {
  return SNIPPET_KINDS.flatMap((kind) => (fix[kind] ? [{ kind, name: SNIPPET_NAMES[kind], code: fix[kind] }] : []));
}
