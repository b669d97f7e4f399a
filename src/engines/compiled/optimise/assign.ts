/** Lets the first store to a place assign to it, so that the place need not be reset and read back. */
import { Graph } from '../../../graph/graph.js';
import { targetsOf, type Loop, type Pass, type Region, type Reset, type Store } from '../loops/plan.js';
import { sequence } from '../structure/columns.js';

/** A shorter region is reset in no time. */
const MIN_LENGTH = 64;
/** Resetting places one by one costs this many times as much as all together. */
const SPARSE = 8;

/** What a run first does to a place. */
const [UNTOUCHED, ASSIGNED, ADDED] = [0, 1, 2];

/** `earlier` are the passes that fill the resets' templates. With `fixed` templates, a reset may last for many runs. */
export function assignFirst(passes: readonly Pass[], earlier: readonly Pass[], fixed: boolean): Pass[] {
  const resets = passes.filter((pass): pass is Reset => pass.kind === 'reset' && pass.count >= MIN_LENGTH);
  const histories = new Map(resets.map((reset) => [reset.target, new History(reset, earlier)]));
  const rewritten = passes.map((pass) =>
    [...new Set(targetsOf(pass))].reduce((next, target) => histories.get(target)?.follow(next) ?? next, pass),
  );
  return rewritten.flatMap((pass) => (pass.kind === 'reset' && histories.get(pass.target)?.resets(fixed)) || [pass]);
}

/** Follows one region through a run. */
class History {
  private readonly graph = new Graph();
  private readonly first: Uint8Array;
  private readonly inTemplate: Uint8Array;
  private isScaled = false;

  constructor(
    private readonly reset: Reset,
    earlier: readonly Pass[],
  ) {
    this.first = new Uint8Array(reset.count);
    this.inTemplate = new Uint8Array(reset.count);
    for (const loop of earlier.filter((pass) => pass.kind === 'loop')) {
      for (const places of storesTo(reset.from, loop).values()) {
        for (let k = 0; k < places.length; k++) this.inTemplate[places[k]] = 1;
      }
    }
  }

  follow(pass: Pass): Pass {
    if (pass.kind === 'scale') this.isScaled = true;
    if (pass.kind === 'squares') for (let k = 0; k < this.first.length; k++) this.first[k] ||= ADDED;
    return pass.kind === 'loop' ? this.followLoop(pass) : pass;
  }

  /** What is left to do of the reset, once every pass has been followed. */
  resets(fixed: boolean): Pass[] {
    const { first, reset } = this;
    const counts = [0, 0, 0];
    for (let k = 0; k < first.length; k++) counts[first[k]]++;
    const few = first.length / SPARSE;
    if (counts[UNTOUCHED] + counts[ADDED] <= few) return this.resetWhere((use) => use !== ASSIGNED);
    if (!fixed || counts[ADDED] > few) return [reset];
    return [{ ...reset, lasts: true }, ...this.resetWhere((use) => use === ADDED)];
  }

  private followLoop(loop: Loop): Loop {
    const { first, inTemplate, graph } = this;
    const columns = storesTo(this.reset.target, loop);
    // A place that is met again in this loop, or that was met before it, cannot be assigned.
    const [ONCE, AGAIN] = [4, 8];
    for (const places of columns.values()) {
      for (let k = 0; k < places.length; k++) first[places[k]] |= first[places[k]] ? AGAIN : ONCE;
    }

    const loads = [...loop.loads];
    const assigning = new Map<Store, Store>();
    for (const [store, places] of columns) {
      let [isAlone, needsTemplate] = [true, 0];
      for (let k = 0; k < places.length && isAlone; k++) {
        isAlone = first[places[k]] === ONCE;
        needsTemplate |= inTemplate[places[k]];
      }
      if (!isAlone || (needsTemplate && this.isScaled)) continue;
      const template = { region: this.reset.from as Region, index: store.index };
      // Adding to 0 turns −0 into 0, as in any other sum.
      const start = needsTemplate ? graph.variable(loads.push(template) - 1) : graph.zero;
      assigning.set(store, { ...store, value: graph.add(start, store.value), adds: false });
    }
    for (const [store, places] of columns) {
      const use = assigning.has(store) ? ASSIGNED : ADDED;
      for (let k = 0; k < places.length; k++) first[places[k]] = first[places[k]] & (ASSIGNED | ADDED) || use;
    }
    return { ...loop, loads, stores: loop.stores.map((store) => assigning.get(store) ?? store) };
  }

  private resetWhere(isNeeded: (use: number) => boolean): Loop[] {
    const { first, graph, reset } = this;
    const places: number[] = [];
    for (let k = 0; k < first.length; k++) if (isNeeded(first[k])) places.push(k);
    if (!places.length) return [];
    const index = Int32Array.from(places);
    const loads = reset.from ? [{ region: reset.from, index }] : [];
    const value = reset.from ? graph.variable(0) : graph.zero;
    return [
      { kind: 'loop', count: index.length, loads, stores: [{ region: reset.target, index, value, adds: false }] },
    ];
  }
}

/** With the places that each reaches. */
function storesTo(region: Region | undefined, { stores, count }: Loop): Map<Store, Int32Array> {
  const reaching = stores.filter((store) => store.region === region);
  return new Map(reaching.map((store) => [store, store.index ?? sequence(count)]));
}
