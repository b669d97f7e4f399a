/** setTimeout fires at once beyond this many milliseconds. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** A timer that may be given any number of seconds, Infinity included. */
export function afterSeconds(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(1000 * seconds, LONGEST_DELAY));
}
