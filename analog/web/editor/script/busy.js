// The page says that it is busy for as long as any work is on its way, so that a reader or a program can wait for it.

let jobs = 0;
/** @type {(() => void)[]} */
const WAITING = [];

/** Returns the function to call when the work is done. */
export function startWork() {
  jobs++;
  document.body.setAttribute("aria-busy", "true");
  return () => {
    jobs--;
    while (!jobs && WAITING.length) WAITING.shift()?.();
    if (!jobs) document.body.removeAttribute("aria-busy");
  };
}

/**
 * Act once the page shows the latest text, for an act that depends on what the frame is now.
 * @param {() => void} act
 */
export function afterWork(act) {
  if (jobs) WAITING.push(act);
  else act();
}
