import type { Subject } from '@/lib/workloads/workload';
import { hasRole, type Viewer } from './role';

/** All that a person may see. Without one, they see everything. */
export type Scope = { teams: string[]; lead?: string } | { owner: string };

export function scopeOf(viewer: Pick<Viewer, 'email' | 'role' | 'teams'>): Scope | undefined {
  if (hasRole(viewer, 'finops')) return undefined;
  return viewer.role === 'team-lead' ? { teams: viewer.teams, lead: viewer.email } : { owner: viewer.email };
}

export function isInScope(scope: Scope, { owner, team }: Pick<Subject, 'owner' | 'team'>): boolean {
  return 'teams' in scope
    ? team !== null && scope.teams.includes(team)
    : owner?.toLowerCase() === scope.owner.toLowerCase();
}
