/** Where the command prints; `process.stdout` and `process.stderr` are such. */
export interface OutputStream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Results go to `stdout`; errors, notices and progress to `stderr`. */
export interface Streams {
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

/** Prints lines, and on a terminal keeps a progress bar below them. */
export class Terminal {
  /** The progress line on the screen, or "" for none. */
  private shown = "";

  constructor(private readonly streams: Streams) {}

  /** Shows the current phase and the fraction of the run that is done. */
  progress(phase: string, fraction: number): void {
    const { stderr } = this.streams;
    if (!stderr.isTTY || process.env.TERM === "dumb") return;
    const done = Math.min(Math.max(fraction, 0), 1);
    const bar = "#".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const percent = String(Math.floor(100 * done)).padStart(3);
    // A line that wrapped could not be cleared again.
    const line = `[${bar}] ${percent}% ${phase}`.slice(0, (stderr.columns || 80) - 1);
    if (line !== this.shown) stderr.write(CLEAR_LINE + line);
    this.shown = line;
  }

  /** Prints a notice or an error. */
  warn(text: string): void {
    this.print(this.streams.stderr, text);
  }

  /** Prints a result. */
  say(text: string): void {
    this.print(this.streams.stdout, text);
  }

  private print(stream: OutputStream, text: string): void {
    if (this.shown !== "") this.streams.stderr.write(CLEAR_LINE);
    this.shown = "";
    // Names from a user's files must not be able to steer the terminal.
    stream.write(`${text.replace(/[^\P{Cc}\n]/gu, "?")}\n`);
  }
}
