import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Compiled into the pages and not installed with Brickwatch, so their licences have to travel with the build. Tremor
 * asks for an old React and NextAuth for an old Nodemailer, and our overrides do not apply to us as a dependency.
 */
export const COMPILED_IN = ['@fontsource-variable/inter', '@tremor/react', 'next-auth'];
/** Only Tailwind's base styles and the grammar's WebAssembly file are in the build, and none of their dependencies. */
const IN_PART = ['node_modules/tailwindcss', 'node_modules/@tree-sitter-grammars/tree-sitter-hcl'];

export function writeBundledLicences() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const folders = new Set(COMPILED_IN.map((name) => `node_modules/${name}`));
  for (const folder of folders) {
    for (const name of Object.keys(packages[folder].dependencies ?? {})) folders.add(locate(name, folder, packages));
  }
  const entries = [...folders, ...IN_PART].sort().map((folder) => {
    const { version, license = 'see below' } = packages[folder];
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`==== ${folder.split('node_modules/').at(-1)} ${version} (${license})`, ...texts].join('\n\n');
  });
  writeFileSync('dist/bundled-licences.txt', `${entries.join('\n\n')}\n`);
}

/** As Node does: in the nearest node_modules that has it. */
function locate(name, from, packages) {
  const nested = `${from}/node_modules/${name}`;
  if (nested in packages) return nested;
  const parent = from.lastIndexOf('/node_modules/');
  return parent < 0 ? `node_modules/${name}` : locate(name, from.slice(0, parent), packages);
}
