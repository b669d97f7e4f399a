import { card } from '../../sif/write/cards.js';
import { requireHeap } from '../heap.js';
import type { Repeat } from '../repeats.js';
import { arraysOf, type Entry } from './entry.js';
import { LoopFinder } from './loops.js';
import { NAME_WIDTH } from './names.js';
import { exactParts } from './numbers.js';

/** slope · I + offset */
interface Index {
  readonly slope: number;
  readonly offset: number;
}

/** For indices whose own names would not fit the field. A card has at most nine. */
const SPARE_INDICES = 'JKLMNOPQR';

/** After an X or Z, a code keeps one letter, and for these it is not the first. */
const SECOND_LETTERS: Readonly<Record<string, string>> = { FX: 'X', FR: 'R' };

const LINES_IN_BLOCK = 4096;

/** Lines are joined as they come, since a line that is built from pieces takes many times the memory of its text. */
class Lines {
  private readonly joined: string[] = [];
  private readonly recent: string[] = [];

  add(line: string): void {
    if (this.recent.push(line) < LINES_IN_BLOCK) return;
    this.joined.push(this.recent.splice(0).join('\n'));
    // The blocks are copied once more, into the file's text.
    requireHeap(2 * this.joined.length * this.joined[0].length);
  }

  blocks(): string[] {
    return [...this.joined, ...this.recent];
  }
}

/** The data part of a SIF file. Regular runs of cards become loops, and long numbers become parameters. */
export class Deck {
  private readonly integers = new Set<number>();
  private readonly reals = new Map<number, string>();
  private readonly realCards = new Lines();
  private readonly sections = new Lines();

  /** A section without entries is left out. They are made twice, since millions would not fit in memory at once. */
  section(title: string, entries: () => Iterable<Entry>, { loops }: { loops: boolean }): void {
    const finder = new LoopFinder(loops ? entries() : []);
    const repeats = finder.loops();
    let repeat: Repeat | undefined = repeats.next().value;
    let firstPass: Entry[] = [];
    let position = 0;
    for (const item of entries()) {
      if (position === 0) this.write('', title, '');
      if (!repeat || position < repeat.start) this.write(this.layOut(item));
      else if (firstPass.length < repeat.period) firstPass.push(item);
      position++;
      if (repeat && position === repeat.start + repeat.period * repeat.times) {
        this.write(...this.loop(firstPass, finder, repeat));
        [repeat, firstPass] = [repeats.next().value, []];
      }
    }
  }

  lines(): string[] {
    const integers = [...this.integers]
      .sort((a, b) => a - b)
      .map((value) => dataCard('IE', `${value}`, '', `${value}`));
    const note = '*   Numbers too long for one field, as sums that are exact in double precision';
    return [
      ...(integers.length ? ['', ...integers] : []),
      ...(this.reals.size ? ['', note, '', ...this.realCards.blocks()] : []),
      ...this.sections.blocks(),
    ];
  }

  private write(...cards: string[]): void {
    for (const line of cards) this.sections.add(line);
  }

  private layOut({ code, names: [second, third = '', fifth = ''], value }: Entry, hasArrays = false): string {
    const letter = SECOND_LETTERS[code] ?? code.slice(0, 1);
    const parts = value === undefined ? [''] : exactParts(value);
    if (parts.length > 1) return dataCard(`Z${letter}`, second, third, '', this.real(value as number, parts));
    const arrayCode = (fifth ? 'Z' : 'X') + letter;
    return dataCard(hasArrays ? arrayCode : code, second, third, parts[0], fifth);
  }

  private loop(firstPass: readonly Entry[], finder: LoopFinder, { start, period, times }: Repeat): string[] {
    const firsts = firstPass.map((_, k) => finder.indicesOf(start + k));
    const slopes = firsts.map((indices, k) =>
      indices.map((first, j) => finder.indicesOf(start + period + k)[j] - first),
    );
    const from = firsts.flat()[slopes.flat().indexOf(1)] ?? 1;
    const lines = [dataCard('DO', 'I', this.integer(from), '', this.integer(from + times - 1))];
    const defined = new Set(['I']);

    firsts.forEach((indices, k) => {
      const pending = indices.map((first, j) => ({ slope: slopes[k][j], offset: first - slopes[k][j] * from }));
      const spares = [...SPARE_INDICES];
      const names = arraysOf(firstPass[k]).map(({ stem, indices: own }) => {
        const used = pending.splice(0, own.length);
        if (used.every((index) => index.slope === 0)) return stem + own.join();
        const fits = `${stem}(${used.map(nameOf)})`.length <= NAME_WIDTH;
        const labels = used.map((index) =>
          fits || nameOf(index) === 'I' ? nameOf(index) : (spares.shift() as string),
        );
        used.forEach((index, j) => {
          if (!defined.has(labels[j])) lines.push(...indexCards(labels[j], index));
          if (fits) defined.add(labels[j]);
        });
        return `${stem}(${labels})`;
      });
      lines.push(this.layOut({ ...firstPass[k], names }, true));
    });
    return [...lines, card('ND')];
  }

  private integer(value: number): string {
    this.integers.add(value);
    return String(value);
  }

  private real(value: number, [first, ...corrections]: readonly string[]): string {
    const known = this.reals.get(value);
    if (known) return known;
    const name = `R${this.reals.size + 1}`;
    this.reals.set(value, name);
    this.realCards.add(dataCard('RE', name, '', first));
    for (const part of corrections) this.realCards.add(dataCard('RA', name, name, part));
    return name;
  }
}

export function dataCard(code: string, field2: string, field3: string, field4: string, field5 = ''): string {
  return (card(code, field2, field3).padEnd(24) + field4.padEnd(15) + field5).trimEnd();
}

/** As SIF's authors name them: 3, I, I+1, 2I-1, 9-I. */
function nameOf({ slope, offset }: Index): string {
  if (slope === 0) return String(offset);
  if (slope === -1) return `${offset}-I`;
  return `${slope === 1 ? '' : slope}I${offset > 0 ? '+' : ''}${offset || ''}`;
}

function indexCards(name: string, { slope, offset }: Index): string[] {
  if (slope === 0) return [dataCard('IE', name, '', String(offset))];
  if (slope === 1) return [dataCard('IA', name, 'I', String(offset))];
  return [dataCard('IM', name, 'I', String(slope)), ...(offset ? [dataCard('IA', name, name, String(offset))] : [])];
}
