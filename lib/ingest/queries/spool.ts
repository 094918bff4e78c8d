import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '@/lib/base/errors';

const HELD_CHARACTERS = 4_000_000;
/** A block starts with where the one before it in its group does, and with its own length. */
const NUMBER_BYTES = 6;
const HEADER_BYTES = 2 * NUMBER_BYTES;
const NO_BLOCK = -1;

/** Sorts any number of JSON values into groups. What memory should not hold waits in a temporary file. Close it when done. */
export class Spool<Item> {
  /** By group, where its last block starts. */
  private readonly lastBlocks = new Map<string, number>();
  private held = new Map<string, string[]>();
  private heldCharacters = 0;
  private file: number | null = null;
  private fileBytes = 0;

  constructor(private readonly mostHeld = HELD_CHARACTERS) {}

  add(group: string, item: Item): void {
    const text = JSON.stringify(item);
    const held = this.held.get(group);
    if (held) held.push(text);
    else this.held.set(group, [text]);
    if (!this.lastBlocks.has(group)) this.lastBlocks.set(group, NO_BLOCK);
    if ((this.heldCharacters += text.length) > this.mostHeld) this.writeHeld();
  }

  groups(): Iterable<string> {
    return this.lastBlocks.keys();
  }

  /** In the order in which they were added. */
  *itemsOf(group: string): Generator<Item> {
    const blocks: [start: number, bytes: number][] = [];
    for (let start = this.lastBlocks.get(group) ?? NO_BLOCK; start !== NO_BLOCK;) {
      const header = this.read(start, HEADER_BYTES);
      blocks.push([start + HEADER_BYTES, header.readIntLE(NUMBER_BYTES, NUMBER_BYTES)]);
      start = header.readIntLE(0, NUMBER_BYTES);
    }
    for (const block of blocks.reverse()) yield* JSON.parse(this.read(...block).toString()) as Item[];
    for (const text of this.held.get(group) ?? []) yield JSON.parse(text) as Item;
  }

  close(): void {
    if (this.file !== null) closeSync(this.file);
    this.file = null;
  }

  private read(start: number, bytes: number): Buffer {
    const buffer = Buffer.allocUnsafe(bytes);
    readSync(this.file as number, buffer, 0, bytes, start);
    return buffer;
  }

  private writeHeld(): void {
    const blocks = [...this.held].map(([group, texts]) => {
      const block = Buffer.from(`${' '.repeat(HEADER_BYTES)}[${texts.join()}]`);
      block.writeIntLE(this.lastBlocks.get(group) ?? NO_BLOCK, 0, NUMBER_BYTES);
      block.writeIntLE(block.length - HEADER_BYTES, NUMBER_BYTES, NUMBER_BYTES);
      this.lastBlocks.set(group, this.fileBytes);
      this.fileBytes += block.length;
      return block;
    });
    try {
      writeFileSync((this.file ??= openNameless()), Buffer.concat(blocks));
    } catch (error) {
      throw new UserError(
        `Query history is sorted in a temporary file, which could not be written in ${tmpdir()}: ${messageOf(error)}. Make room there, or set TMPDIR to another folder.`,
      );
    }
    this.held = new Map();
    this.heldCharacters = 0;
  }
}

/** Nobody else can open it, and not even a kill leaves it behind. */
function openNameless(): number {
  const path = join(tmpdir(), `brickwatch-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
