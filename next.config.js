// The content security policy differs for each request: see jobs/server/secure-exchange.ts.
const SECURITY_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Permissions-Policy': 'camera=(), microphone=(), geolocation=()',
};

process.env.NEXT_TELEMETRY_DISABLED = '1';

/** @type {import('next').NextConfig} */
export default {
  serverExternalPackages: ['better-sqlite3', '@databricks/sql', 'nodemailer'],
  outputFileTracingRoot: import.meta.dirname,
  poweredByHeader: false,
  devIndicators: false,
  // Otherwise `next dev` writes instruction files into the project.
  agentRules: false,
  experimental: {
    // Next.js would cache the icon's route inside the installed package, which may be read-only.
    isrFlushToDisk: false,
    agentUpgrade: false,
  },
  images: { unoptimized: true },
  // `npm run typecheck` does it, so that a first start does not wait for it.
  typescript: { ignoreBuildErrors: true },
  headers: () => [
    { source: '/:path*', headers: Object.entries(SECURITY_HEADERS).map(([key, value]) => ({ key, value })) },
  ],
};
