// The page says that it is busy for as long as any work is on its way, so that a reader or a program can wait for it.

let jobs = 0;

/** Returns the function to call when the work is done. */
export function startWork() {
  jobs++;
  document.body.setAttribute("aria-busy", "true");
  return () => {
    if (!--jobs) document.body.removeAttribute("aria-busy");
  };
}
