/** A set of integers below a size that gives them up in order, at a cost that hardly depends on the gaps between them. */
export class Queue {
  private readonly words: Int32Array;
  /** A bit for each word that is not empty. */
  private readonly summary: Int32Array;
  /** No bit of the summary lies outside these words of it. */
  private low = 0;
  private high = -1;

  constructor(size: number) {
    this.words = new Int32Array((size >> 5) + 1);
    this.summary = new Int32Array((size >> 10) + 1);
  }

  add(item: number): void {
    const word = item >> 5;
    const bits = this.words[word];
    this.words[word] = bits | (1 << item);
    if (bits) return;
    const block = word >> 5;
    this.summary[block] |= 1 << word;
    if (this.low > this.high) this.low = this.high = block;
    else if (block < this.low) this.low = block;
    else if (block > this.high) this.high = block;
  }

  /** −1 if it is empty. */
  takeLowest(): number {
    const { words, summary } = this;
    while (this.low <= this.high && !summary[this.low]) this.low++;
    if (this.low > this.high) return -1;
    const word = (this.low << 5) + highestBit(summary[this.low] & -summary[this.low]);
    return this.take(word, highestBit(words[word] & -words[word]));
  }

  /** −1 if it is empty. */
  takeHighest(): number {
    const { words, summary } = this;
    while (this.low <= this.high && !summary[this.high]) this.high--;
    if (this.low > this.high) return -1;
    const word = (this.high << 5) + highestBit(summary[this.high]);
    return this.take(word, highestBit(words[word]));
  }

  private take(word: number, bit: number): number {
    if (!(this.words[word] ^= 1 << bit)) this.summary[word >> 5] ^= 1 << word;
    return (word << 5) + bit;
  }
}

function highestBit(bits: number): number {
  return 31 - Math.clz32(bits);
}
