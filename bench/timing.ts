/** A batch is short, so that some fall between the interruptions of a busy machine. */
const BATCH_SECONDS = 0.001;
const MIN_BATCHES = 7;
const TOTAL_SECONDS = 0.15;
const WARM_UP_SECONDS = 0.1;

/** The fastest of many batches, per call. `turn` alternates between 0 and 1, to pick the point. */
export function secondsPerCall(call: (turn: number) => unknown): number {
  let turn = 0;
  const secondsFor = (calls: number): number =>
    secondsOf(() => {
      for (let done = 0; done < calls; done++) call((turn = 1 - turn));
    });

  // The first call compiles, and V8 optimises during the next ones.
  secondsFor(1);
  for (let spent = 0; spent < WARM_UP_SECONDS;) spent += secondsFor(1);
  let calls = 1;
  while (fastestOf(2, () => secondsFor(calls)) < BATCH_SECONDS) calls *= 2;
  let fastest = Infinity;
  for (let batches = 0, spent = 0; batches < MIN_BATCHES || spent < TOTAL_SECONDS; batches++) {
    const seconds = secondsFor(calls);
    fastest = Math.min(fastest, seconds);
    spent += seconds;
  }
  return fastest / calls;
}

export function secondsOf(work: () => unknown): number {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

export function fastestOf(tries: number, measure: () => number): number {
  return Math.min(...Array.from({ length: tries }, measure));
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
