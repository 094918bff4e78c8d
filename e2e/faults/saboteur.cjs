// Loaded into the command line before it starts. It stops the clock, counts the steps at which the store, its files or the network
// can change, and sends itself SIGKILL at the chosen one, which a timer could neither aim at nor repeat.
const { Buffer } = require('node:buffer');
const crypto = require('node:crypto');
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { Socket } = require('node:net');
const Database = require('better-sqlite3');

const { FAULT_NOW, FAULT_KILL_AT, FAULT_STEPS_FILE } = process.env;
let steps = 0;
let lastSource;

Date.now = () => Number(FAULT_NOW);
// The salt of an erasure decides its stand-in, which every round must share.
if (process.argv.includes('erase')) crypto.randomBytes = (size) => Buffer.alloc(size, 7);

function step() {
  steps += 1;
  if (steps === Number(FAULT_KILL_AT)) process.kill(process.pid, 'SIGKILL');
}

function around(prototype, name, isStep) {
  const original = prototype[name];
  prototype[name] = function (...values) {
    if (!isStep(this)) return original.apply(this, values);
    step();
    const result = original.apply(this, values);
    step();
    return result;
  };
}

// Rows that go through one statement count once, so that kills spread over the job and not over its largest table.
around(Object.getPrototypeOf(new Database(':memory:').prepare('select 1')), 'run', ({ source }) => {
  const isNew = source !== lastSource;
  lastSource = source;
  return isNew;
});
around(Socket.prototype, 'write', (socket) => socket.remotePort !== undefined);
around(Database.prototype, 'exec', () => true);
for (const name of ['copyFileSync', 'renameSync', 'rmSync']) around(fs, name, () => true);
syncBuiltinESMExports();

if (FAULT_STEPS_FILE) process.on('exit', () => fs.writeFileSync(FAULT_STEPS_FILE, String(steps)));
