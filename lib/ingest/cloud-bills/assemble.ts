// Puts the files of one import together as deliveries: parts add up, and a month that comes twice counts once.
import { groupBy } from '@/lib/base/collections';
import { formatPercent } from '@/lib/base/format';
import type { CostKind } from '@/lib/model/cloud-bill';
import type { BillTally } from './bill-tally';
import { billName } from './bill-words';
import type { BillFormat } from './formats/format';
import type { BillRun } from './manifests';
import { bareNameOf, folderOf, isNumberedPart, runFolderOf, stemOf } from './part-names';
import { isSameBill } from './precedence';

/** One file's rows of one account and month. */
export interface BillPiece {
  /** For messages. */
  name: string;
  /** Where it lies: on disk, or inside an archive. */
  path: string;
  /** The place, among the import's paths, of the one that holds it. */
  source: number;
  format: BillFormat;
  tally: BillTally;
  run: BillRun | undefined;
}

export interface AssembledBill {
  pieces: [BillPiece, ...BillPiece[]];
  tally: BillTally;
  costKind: CostKind;
  isKindKnown: boolean;
}

type Candidate = Pick<AssembledBill, 'pieces' | 'tally'>;

/** Parts have no row in common, and a restated month has nearly all. */
const OVERLAP = { restated: 0.5, suspect: 0.05 };

/** In the order in which they are to be stored. */
export function assembleBills(pieces: BillPiece[], notice: (text: string) => void): AssembledBill[] {
  const byMonth = groupBy(pieces, ({ tally: { key } }) => JSON.stringify([key.provider, key.month, key.currency]));
  return [...byMonth.values()]
    .flatMap((ofMonth) => {
      const kept: Candidate[] = [];
      for (const candidate of bestFirst(certainRuns(ofMonth, notice))) place(candidate, kept, notice);
      return kept;
    })
    .map(({ pieces, tally }) => {
      const kind = kindOf({ pieces, tally });
      return { pieces, tally, costKind: kind ?? 'amortized', isKindKnown: kind !== null };
    })
    .sort((a, b) => Number(a.isKindKnown) - Number(b.isKindKnown));
}

/** Adds up the files that a manifest lists, and those that are numbered as parts in one folder. */
function certainRuns(pieces: BillPiece[], notice: (text: string) => void): Candidate[] {
  const runs = groupBy(pieces.entries(), ([at, { run, path, format, tally }]) => {
    const numbered = isNumberedPart(path) ? [folderOf(path), stemOf(path)] : at;
    return JSON.stringify([tally.key.account, format.title, run?.manifest.path ?? numbered]);
  });
  return [...runs.values()].map(([[, first], ...others]) => {
    const candidate: Candidate = { pieces: [first], tally: first.tally };
    for (const [, piece] of others) {
      const twin = candidate.pieces.find(({ path, name }) => {
        const isOtherSheet = path === piece.path && name !== piece.name;
        return !isOtherSheet && folderOf(path) === folderOf(piece.path) && bareNameOf(path) === bareNameOf(piece.path);
      });
      if (twin) notice(`${piece.name} is the same part as ${twin.name}, and counted once.`);
      else join(candidate, { pieces: [piece], tally: piece.tally });
    }
    return candidate;
  });
}

/** What a manifest vouches for, then the newest run, then what reaches furthest, then what was read last. */
function bestFirst(candidates: Candidate[]): Candidate[] {
  const ageOf = ({ pieces: [{ run, path }] }: Candidate): string =>
    run ? `1 ${run.manifest.age}` : `0 ${/^20[\dT:_-]+/.exec(runFolderOf(path) ?? '')?.[0] ?? ''}`;
  const compare = <Value>(a: Value, b: Value): number => Number(a < b) - Number(a > b);
  return candidates
    .reverse()
    .sort(
      (a, b) =>
        compare(ageOf(a), ageOf(b)) ||
        compare(a.tally.reach(), b.tally.reach()) ||
        compare(a.pieces.length, b.pieces.length),
    );
}

function place(candidate: Candidate, kept: Candidate[], notice: (text: string) => void): void {
  const [{ name }] = candidate.pieces;
  const kind = kindOf(candidate);
  // An export of the other kind is stored beside it, and the amortized one counts.
  const alike = kept.filter((other) => kind === null || (kindOf(other) ?? kind) === kind);
  const whole = alike.find((other) => isPartOf(candidate, other));
  const rival = alike.find((other) => other !== whole && isSameBill(other.tally.scope(), candidate.tally.scope()));
  if (rival) {
    const bill = billName(candidate.tally.key);
    return notice(`${name} and ${rival.pieces[0].name} both hold ${bill}. Only ${rival.pieces[0].name} counts.`);
  }
  if (!whole) return void kept.push(candidate);
  const overlap = whole.tally.sketch.overlapWith(candidate.tally.sketch);
  if (overlap > OVERLAP.suspect) {
    notice(
      `${name} was added to ${whole.pieces[0].name} as a part of the same bill, though about ${formatPercent(overlap)} of their rows look alike. If their days overlap, undo this import and export the month in one piece.`,
    );
  }
  join(whole, candidate);
}

function isPartOf({ pieces: [piece], tally }: Candidate, whole: Candidate): boolean {
  const [other] = whole.pieces;
  if (piece.run || other.run || piece.format !== other.format) return false;
  if (runFolderOf(piece.path) !== runFolderOf(other.path) || tally.key.account !== whole.tally.key.account)
    return false;
  if (isSameBill(tally.scope(), whole.tally.scope()))
    return tally.sketch.overlapWith(whole.tally.sketch) <= OVERLAP.restated;
  // Exports of single subscriptions stay apart, so that each can be replaced by itself.
  const isAlike = folderOf(piece.path) === folderOf(other.path) && stemOf(piece.path) === stemOf(other.path);
  return (
    isAlike ||
    (tally.key.provider !== 'azure' && tally.key.account !== '' && folderOf(piece.path) === folderOf(other.path))
  );
}

function join(whole: Candidate, part: Candidate): void {
  whole.pieces.push(...part.pieces);
  whole.tally.merge(part.tally);
}

/** Null when nothing tells. Only Azure's own export can be of either kind. */
function kindOf({ pieces: [{ format, run, name }], tally: { signs } }: Candidate): CostKind | null {
  if (!format.mayBeActual) return 'amortized';
  if (run?.manifest.costKind) return run.manifest.costKind;
  if (signs.has('purchase')) return 'actual';
  if (signs.has('amortized')) return 'amortized';
  if (signs.has('free')) return 'actual';
  return /amorti[sz]ed/i.test(name) ? 'amortized' : /actual/i.test(name) ? 'actual' : null;
}
