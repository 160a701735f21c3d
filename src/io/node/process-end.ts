/** Those that ask a process to end. */
export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Returns a function that calls `cleanUp`, which also happens if the process ends before then. */
export function onceAtEnd(cleanUp: () => void): () => void {
  const release = () => {
    process.off("exit", release);
    for (const signal of SIGNALS) process.off(signal, interrupted);
    cleanUp();
  };
  const interrupted = (signal: NodeJS.Signals) => {
    release();
    // Listening has replaced the signal's default action, which is to end the process.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on("exit", release);
  for (const signal of SIGNALS) process.on(signal, interrupted);
  return release;
}
