import { isConstant, type Term } from './term.js';

/** Whether a walk looks inside a term. It never looks inside a constant. */
type Opens = (term: Term) => boolean;

/**
 * Each term under some roots once, arguments first. It does not recurse, so depth is no limit.
 * It can be cleared and used again, so that walking a million small terms allocates nothing.
 * It notes each position in the term itself, so `positionOf` holds only until another walk lists that term.
 */
export class PostOrder {
  length = 0;
  /** Whether some listed term was reached in two ways. */
  hasRepeats = false;
  private readonly terms: Term[] = [];
  /** The terms from the root to the one being walked, and how far each has got. */
  private readonly path: Term[] = [];
  private readonly nextArgument: number[] = [];
  private depth = 0;

  clear(): this {
    this.length = 0;
    this.hasRepeats = false;
    return this;
  }

  /** Appends what is not yet listed of `root`, leaving out any term that `counts` refuses, and all beneath it. */
  walk(root: Term, opens?: Opens, counts?: Opens): this {
    const { path, nextArgument } = this;
    this.enter(root, opens, counts);
    while (this.depth) {
      const top = this.depth - 1;
      if (nextArgument[top] < path[top].arity) this.enter(path[top].arg(nextArgument[top]++), opens, counts);
      else this.push(path[--this.depth]);
    }
    return this;
  }

  at(position: number): Term {
    return this.terms[position];
  }

  /** −1 if the term is not listed. */
  positionOf(term: Term): number {
    const { mark } = term;
    return mark < this.length && this.terms[mark] === term ? mark : -1;
  }

  toArray(): Term[] {
    return this.terms.slice(0, this.length);
  }

  private enter(term: Term, opens: Opens | undefined, counts: Opens | undefined): void {
    if (counts?.(term) === false) return;
    if (this.positionOf(term) >= 0) {
      this.hasRepeats = true;
    } else if (isConstant(term) || opens?.(term) === false) {
      this.push(term);
    } else {
      this.path[this.depth] = term;
      this.nextArgument[this.depth++] = 0;
    }
  }

  private push(term: Term): void {
    term.mark = this.length;
    this.terms[this.length++] = term;
  }
}

export function postOrder(root: Term): Term[] {
  return new PostOrder().walk(root).toArray();
}
