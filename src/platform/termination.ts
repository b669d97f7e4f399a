const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const pending = new Set<() => void>();

/** Runs `cleanUp` if the process exits or is told to end. Call the result once that is no longer needed. */
export function onTermination(cleanUp: () => void): () => void {
  if (pending.size === 0) listen('on');
  pending.add(cleanUp);
  return () => {
    if (pending.delete(cleanUp) && pending.size === 0) listen('off');
  };
}

function listen(method: 'on' | 'off'): void {
  process[method]('exit', cleanUpAll);
  for (const signal of SIGNALS) process[method](signal, endBySignal);
}

function cleanUpAll(): void {
  for (const cleanUp of pending) cleanUp();
  pending.clear();
  listen('off');
}

/** Listening for a signal stops it from ending the process, so it is sent again, unless the program handles it. */
function endBySignal(signal: NodeJS.Signals): void {
  cleanUpAll();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}
