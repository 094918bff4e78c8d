/** Most commands load these. Node takes longer to find their hundreds of files than a report takes to run. */
const BUNDLED = /^(@\/|(croner|drizzle-orm|lru-cache|zod)(\/|$))/;

/** How esbuild makes the command line, for the build and for tests. */
export const CLI_BUNDLE = /** @satisfies {import('esbuild').BuildOptions} */ ({
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
  plugins: [
    {
      name: 'packages',
      setup(build) {
        build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
          kind === 'entry-point' || BUNDLED.test(path) ? undefined : { path, external: true },
        );
        // Zod's messages in other languages are never asked for.
        build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents: 'export {};' }));
      },
    },
  ],
});
