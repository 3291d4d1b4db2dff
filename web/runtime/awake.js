// Time limits that a sleeping laptop does not use up.

/**
 * Call `then` once the page has been awake for `limit` milliseconds.
 *
 * Clocks differ on whether they run during sleep, so this counts in ticks. One that comes later
 * than half the limit was slept through, and counts as an ordinary one.
 * @param {number} limit
 * @param {() => void} then
 */
export function deadline(limit, then) {
  const tick = Math.min(limit / 8, 500);
  let last = performance.now();
  let spent = 0;
  const timer = setInterval(() => {
    const gap = performance.now() - last;
    last += gap;
    spent += gap > limit / 2 ? tick : gap;
    if (spent < limit) return;
    clearInterval(timer);
    then();
  }, tick);
  return {
    cancel: () => clearInterval(timer),
    restart() {
      last = performance.now();
      spent = 0;
    },
  };
}
