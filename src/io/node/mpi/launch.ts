import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { errorCode } from "../file-errors.js";
import { onceAtEnd } from "../process-end.js";
import { packageFile } from "../system.js";

const LOG_LIMIT = 20_000;
/** How long, in ms, a launcher may take to end by itself, and then after being asked to. */
const GRACE = 5000;

/** A running `mpiexec` or `srun` with the driver. */
export class Launch {
  readonly command: string;
  /** Resolves, with the reason, when the launcher has gone. */
  readonly ended: Promise<string>;
  readonly #child: ChildProcessWithoutNullStreams;
  #log = "";

  /** @param input - Given to rank 0. */
  constructor(launcher: string, ranks: number, input: string) {
    const [command, ...flags] = (process.env.FISSURA_LAUNCHER?.trim() || launcher).split(/\s+/);
    const python = [process.env.FISSURA_PYTHON || "python3", "-B", packageFile("petsc/driver.py")];
    this.command = command;
    const child = (this.#child = spawn(
      command,
      [...flags, "-n", `${ranks}`, ...python, `${ranks}`],
      {
        // Each rank has one core.
        env: { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", ...process.env },
      },
    ));
    child.stdin.on("error", () => undefined).end(input);
    // What PETSc is asked to print, as by ksp_monitor, is for the user.
    child.stdout.on("data", (text: Buffer) => process.stdout.write(text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      if (this.#log.length < LOG_LIMIT) this.#log += text;
    });
    const release = onceAtEnd(() => child.kill());
    this.ended = new Promise<string>((resolve) => {
      child.on("error", (error) => {
        const code = errorCode(error);
        resolve(`"${command}" ${code === "ENOENT" ? "was not found" : `cannot be run (${code})`}`);
      });
      child.on("close", (code, signal) => resolve(this.#reason(signal ?? `exit code ${code}`)));
    }).finally(release);
  }

  /** Whether the launcher keeps this process alive. */
  hold(isHeld: boolean): void {
    const { stdout, stderr } = this.#child;
    for (const handle of [this.#child, stdout as Socket, stderr as Socket])
      handle[isHeld ? "ref" : "unref"]();
  }

  /** Waits for the end, and brings it about if it does not come. Both launchers pass signals on. */
  async end(patience = GRACE): Promise<string> {
    this.hold(true);
    const timers = [
      setTimeout(() => this.#child.kill(), patience),
      setTimeout(() => {
        this.#child.kill("SIGKILL");
        for (const stream of [this.#child.stdout, this.#child.stderr]) stream.destroy();
      }, patience + GRACE),
    ];
    return this.ended.finally(() => timers.forEach(clearTimeout));
  }

  #reason(status: string): string {
    const own = /^fissura-driver: (.*)/m.exec(this.#log)?.[1];
    const said = this.#log.replace(/-{5,}/g, "").replace(/\s+/g, " ").trim().slice(0, 500);
    return own ?? `"${this.command}" ended with ${status}${said ? `, saying: "${said}"` : ""}`;
  }
}
