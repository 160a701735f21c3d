import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { EngineError, InputError } from "../../../support/index.js";
import { Channel } from "./channel.js";
import { Launch } from "./launch.js";
import type { Message } from "./messages.js";

const INSTALLATION =
  'The solver "petsc" needs MPI and petsc4py ("apt install openmpi-bin python3-petsc4py-real"). ' +
  "FISSURA_LAUNCHER, FISSURA_PYTHON and PETSC_DIR say where they are, and FISSURA_HOST how other nodes reach this one.";

/** MPI ranks that run the PETSc driver, each with a connection of its own. */
export class Ranks {
  private constructor(
    private readonly launch: Launch,
    private readonly channels: readonly Channel[],
  ) {
    this.#hold(false);
  }

  /** Waits for as long as the launcher does, since `srun` may have to queue. */
  static async start(launcher: string, count: number): Promise<Ranks> {
    const host = process.env.FISSURA_HOST || "127.0.0.1";
    const server = createServer().listen(0, host);
    await once(server, "listening").catch((error: Error) => {
      throw new InputError(`FISSURA_HOST must be an address of this machine. ${error.message}`);
    });
    const secret = randomBytes(16).toString("hex");
    const { port } = server.address() as AddressInfo;
    const launch = new Launch(launcher, count, `${JSON.stringify({ host, port, secret })}\n`);
    const callers: Channel[] = [];
    const outcome = await Promise.race([greeted(server, secret, count, callers), launch.ended]);
    server.close();
    const channels = typeof outcome === "string" ? [] : outcome;
    for (const caller of callers) if (!channels.includes(caller)) caller.socket.destroy();
    if (typeof outcome !== "string") return new Ranks(launch, channels);
    throw new InputError(`PETSc did not start: ${outcome}. ${INSTALLATION}`);
  }

  /** Sends each rank its own request, and waits for all the answers. */
  async ask(requests: readonly Message[]): Promise<Message[]> {
    this.#hold(true);
    const answers = this.channels.map(async (channel, rank) => {
      channel.send(requests[rank]);
      const answer = await channel.receive();
      if (typeof answer.error !== "string") return answer;
      throw new EngineError(
        `PETSc failed on rank ${rank}. Check solver.petsc.options. It said:\n${answer.error}`,
      );
    });
    try {
      const outcome = await Promise.race([Promise.all(answers), this.launch.ended]);
      if (typeof outcome === "string") throw new Error(outcome);
      this.#hold(false);
      return outcome;
    } catch (error) {
      // The others may be waiting for the one that failed.
      const reason = await this.close(error instanceof EngineError ? 0 : undefined);
      if (error instanceof EngineError) throw error;
      throw new EngineError(
        `A rank of PETSc has died: ${reason}. If its memory ran out, spread the ranks over more nodes.`,
        { cause: error },
      );
    }
  }

  /** Ends the ranks. Gives what the launcher had to say. */
  close(patience?: number): Promise<string> {
    for (const { socket } of this.channels) socket.destroy();
    return this.launch.end(patience);
  }

  /** Idle ranks do not keep a script from ending. They end with it. */
  #hold(isHeld: boolean): void {
    this.launch.hold(isHeld);
    for (const { socket } of this.channels) socket[isHeld ? "ref" : "unref"]();
  }
}

/** The channels by rank. Each rank opens with the secret and its number; others are dropped. */
function greeted(server: Server, secret: string, count: number, callers: Channel[]) {
  const channels = new Map<number, Channel>();
  return new Promise<Channel[]>((resolve) => {
    server.on("connection", (socket) => {
      const channel = new Channel(socket);
      callers.push(channel);
      channel.read(secret.length + 4).then(
        (bytes) => {
          const greeting = Buffer.from(bytes);
          if (!timingSafeEqual(greeting.subarray(0, secret.length), Buffer.from(secret))) return;
          channels.set(greeting.readUInt32LE(secret.length), channel);
          if (channels.size === count)
            resolve([...channels].sort(([a], [b]) => a - b).map(([, each]) => each));
        },
        () => socket.destroy(),
      );
    });
  });
}
