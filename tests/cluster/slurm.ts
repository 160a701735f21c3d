import { type ChildProcess, execFile, spawn } from "node:child_process";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { vi } from "vitest";

/** A real Slurm of one node, which only this machine can reach. */
export interface Slurm {
  /** The environment under which `sbatch`, `srun` and the others use it. */
  readonly env: NodeJS.ProcessEnv & { readonly SLURM_CONF: string };
  /** Runs one of its commands, and gives what that prints. */
  run(program: string, ...words: string[]): Promise<string>;
  /** Cancels its jobs, ends its daemons and removes its files. */
  stop(): Promise<void>;
}

const WAITING = { timeout: 60_000, interval: 200 };

/** `cpus` may be more than there are. `settings` are more lines for slurm.conf. */
export async function startSlurm({ cpus = 4, settings = [] as string[] } = {}): Promise<Slurm> {
  // The daemons listen either everywhere or at the address of the host's name, and trust anyone.
  const { address } = await lookup(hostname(), 4);
  if (!address.startsWith("127.")) {
    throw new Error(
      `Slurm would listen at ${address} without authentication. Map ${hostname()} to 127.0.0.1 in /etc/hosts.`,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "fissura-slurm-"));
  const at = (name: string) => join(folder, name);
  for (const name of ["state", "spool"]) mkdirSync(at(name));
  const [controllerPort, nodePort] = await freePorts(2);
  const { username } = userInfo();
  const lines = [
    "ClusterName=fissura",
    `SlurmctldHost=${hostname().split(".")[0]}(${address})`,
    `SlurmctldPort=${controllerPort}`,
    `SlurmdPort=${nodePort}`,
    "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny",
    `SlurmUser=${username}`,
    `SlurmdUser=${username}`,
    "AuthType=auth/none",
    "CredType=cred/none",
    "ProctrackType=proctrack/linuxproc",
    "TaskPlugin=task/none",
    "MpiDefault=none",
    "MailProg=/bin/true",
    "SelectType=select/cons_tres",
    "SelectTypeParameters=CR_CPU",
    "SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1",
    "SlurmdParameters=config_overrides",
    "ReturnToService=2",
    "KillWait=2",
    `StateSaveLocation=${at("state")}`,
    `SlurmdSpoolDir=${at("spool")}`,
    `SlurmctldPidFile=${at("slurmctld.pid")}`,
    `SlurmdPidFile=${at("slurmd.pid")}`,
    `SlurmctldLogFile=${at("slurmctld.log")}`,
    `SlurmdLogFile=${at("slurmd.log")}`,
    ...settings,
    `NodeName=node NodeAddr=${address} CPUs=${cpus} RealMemory=16000 State=UNKNOWN`,
    "PartitionName=main Nodes=node Default=YES State=UP",
    // Jobs there stay queued.
    "PartitionName=closed Nodes=node State=DOWN",
  ];
  writeFileSync(at("slurm.conf"), `${lines.join("\n")}\n`);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:SLURM|SBATCH)_/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH: [process.env.PATH, "/usr/sbin"].join(delimiter),
    SLURM_CONF: at("slurm.conf"),
  };
  const run = async (program: string, ...words: string[]) =>
    (await promisify(execFile)(program, words, { env, timeout: WAITING.timeout })).stdout;

  let complaints = "";
  const daemons = [["slurmctld"], ["slurmd", "-N", "node"]].map(([program, ...words]) => {
    const daemon = spawn(program, ["-D", ...words], { env, stdio: ["ignore", "ignore", "pipe"] });
    daemon.stderr.on("data", (text) => (complaints = `${complaints}${text}`.slice(-4000)));
    return daemon.on("error", ({ message }) => (complaints += `${message}\n`));
  });
  const kill = () => daemons.forEach((daemon) => daemon.kill("SIGKILL"));
  process.on("exit", kill);
  const end = async () => {
    await Promise.all(daemons.map(endDaemon));
    process.off("exit", kill);
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await vi.waitUntil(async () => {
      if (!daemons.every(isRunning)) throw new Error("A daemon has ended.");
      return (await run("sinfo", "-h", "-p", "main", "-o", "%T").catch(() => "")).trim() === "idle";
    }, WAITING);
  } catch (error) {
    await end();
    throw new Error(`Slurm did not start.\n${complaints}`, { cause: error });
  }
  const stop = async () => {
    try {
      await run("scancel", `--user=${username}`);
      await vi.waitUntil(async () => (await run("squeue", "--noheader")) === "", WAITING);
    } finally {
      await end();
    }
  };
  return { env, run, stop };
}

function isRunning({ pid, exitCode, signalCode }: ChildProcess): boolean {
  return pid !== undefined && exitCode === null && signalCode === null;
}

async function endDaemon(daemon: ChildProcess): Promise<void> {
  if (!isRunning(daemon)) return;
  const ended = once(daemon, "exit");
  const timer = setTimeout(() => daemon.kill("SIGKILL"), 10_000);
  daemon.kill();
  await ended;
  clearTimeout(timer);
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}
