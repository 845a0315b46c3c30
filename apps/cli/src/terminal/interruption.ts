const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes on a signal that the terminal has already sent to both of us. */
const ECHO_MS = 1000;
const PARENT_CHECK_MS = 250;

export const EXIT_INTERRUPTED = 130;

/** Aborts on Ctrl-C or a request to end. A second Ctrl-C ends the process at once. */
export function onInterruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      firstAt ??= Date.now();
      if (signal === 'SIGINT' && Date.now() - firstAt > ECHO_MS) process.exit(EXIT_INTERRUPTED);
      controller.abort();
    });
  }

  // npm runs us through a shell, which a signal to npm ends without passing it on.
  if (/\bprimalq\b|dist\/(cli|demo)\.js/.test(process.env.npm_lifecycle_script ?? '')) {
    const shell = process.ppid;
    setInterval(() => process.ppid !== shell && controller.abort(), PARENT_CHECK_MS).unref();
  }
  return controller.signal;
}
