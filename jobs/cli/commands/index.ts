import type { Command } from 'commander';

type LoadCommand = () => Promise<(program: Command) => void>;

/** By heading and name, in the order of `--help`. Each is loaded when it is asked for, so that it starts quickly. */
export const COMMANDS: Record<string, Record<string, LoadCommand>> = {
  'Open the pages': {
    demo: async () => (await import('./serve')).demoCommand,
    serve: async () => (await import('./serve')).serveCommand,
    'login-link': async () => (await import('./login-link')).loginLinkCommand,
  },
  'Load data': {
    doctor: async () => (await import('./doctor')).doctorCommand,
    sync: async () => (await import('./sync')).syncCommand,
    'export-queries': async () => (await import('./import')).exportQueriesCommand,
    import: async () => (await import('./import')).importCommand,
    imports: async () => (await import('./import')).importsCommand,
    'undo-import': async () => (await import('./import')).undoImportCommand,
    analyze: async () => (await import('./sync')).analyzeCommand,
  },
  'See cost and waste': {
    cost: async () => (await import('./cost')).costCommand,
    forecast: async () => (await import('./forecast')).forecastCommand,
    commitments: async () => (await import('./commitments')).commitmentsCommand,
    'cloud-bills': async () => (await import('./cloud-bills')).cloudBillsCommand,
    actions: async () => (await import('./actions')).actionsCommand,
    findings: async () => (await import('./findings')).findingsCommand,
    fix: async () => (await import('./fix')).fixCommand,
    patch: async () => (await import('./patch')).patchCommand,
    sizing: async () => (await import('./sizing')).sizingCommand,
    tune: async () => (await import('./tune')).tuneCommand,
    coverage: async () => (await import('./coverage')).coverageCommand,
    'spark-runs': async () => (await import('./spark-runs')).sparkRunsCommand,
    review: async () => (await import('./review')).reviewCommand,
    plan: async () => (await import('./plan')).planCommand,
    policy: async () => (await import('./policy')).policyCommand,
    export: async () => (await import('./export')).exportCommand,
  },
  'Close the month': {
    ledger: async () => (await import('./close')).ledgerCommand,
    close: async () => (await import('./close')).closeCommand,
    reopen: async () => (await import('./close')).reopenCommand,
  },
  Operate: {
    alerts: async () => (await import('./alerts')).alertsCommand,
    backup: async () => (await import('./backup')).backupCommand,
    restore: async () => (await import('./backup')).restoreCommand,
    prune: async () => (await import('./prune')).pruneCommand,
    erase: async () => (await import('./prune')).eraseCommand,
    'demo-files': async () => (await import('./demo-files')).demoFilesCommand,
  },
};
