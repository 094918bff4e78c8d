import type { ReactNode } from 'react';
import { TextField } from '@/app/components/fields';
import { FilterForm } from '@/app/components/filters';
import type { View } from '@/app/components/view';

interface Props {
  view: View;
  /** The names of the further fields, which are its children. */
  fields?: string[];
  children?: ReactNode;
}

export function SearchFilter({ view, fields = [], children }: Props): ReactNode {
  return (
    <FilterForm view={view} fields={['q', ...fields]}>
      <TextField label="Search" name="q" type="search" placeholder="Name, id or owner" defaultValue={view.text('q')} />
      {children}
    </FilterForm>
  );
}
