import { fieldText } from '@/app/components/action-result';

/** The form's text for each field that `blank` has. */
export function draftIn<Draft extends Record<string, string>>(form: FormData, blank: Draft): Draft {
  return Object.fromEntries(Object.keys(blank).map((name) => [name, fieldText(form, name)])) as Draft;
}
