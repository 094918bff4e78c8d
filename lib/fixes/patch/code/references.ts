import { ifSure, type Spot } from './doubt';
import type { Sources } from './sources';
import { spotAt } from './text';

/** A use of a variable or a resource, with the fields that follow its name. */
export interface Reference {
  path: string[];
  at(): Spot;
}

/** Those that read this path, a part of it, or something that holds it. */
export function usesOf(references: Reference[], path: string[]): Reference[] {
  return references.filter((it) => it.path.every((step, depth) => depth >= path.length || step === path[depth]));
}

const SCRIPT = /(\.(ya?ml|sh|ps1|hcl|env)|(^|\/)(Makefile|Jenkinsfile))$/;

/** Where a script or a CI workflow gives a variable its value, which then wins over the one in the code. */
export function findSetFromOutside(sources: Sources, prefix: string, variable: string): Spot | null {
  const name = variable.replace(/[^\w-]/g, '.');
  const pattern = new RegExp(`\\b${prefix}${name}(?![\\w-])|-var[= ]+["']?(\\S*,)?${name}=`);
  // Terragrunt hands its inputs to Terraform as `TF_VAR_`.
  const input = new RegExp(`(?<![\\w.-])${name}"?\\s*=(?!=)`);
  for (const path of sources.folder.paths.filter((it) => SCRIPT.test(it))) {
    const text = ifSure(() => sources.text(path)) ?? '';
    if (!text.includes(variable)) continue;
    const found =
      pattern.exec(text) ??
      (prefix === 'TF_VAR_' && path.endsWith('.hcl') && text.includes('inputs') ? input.exec(text) : null);
    if (found) return spotAt({ path, text }, found.index);
  }
  return null;
}
