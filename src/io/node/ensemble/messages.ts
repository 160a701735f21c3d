/** The parameters of a member, by name. */
export type Values = Readonly<Record<string, unknown>>;

/** What the members are made from, by absolute paths. */
export interface Source {
  readonly case?: string;
  readonly module?: string;
  readonly fractures?: string;
  readonly inputs: readonly string[];
}

export interface Member {
  /** Safe as the name of a file. */
  readonly name: string;
  readonly seed?: number;
  readonly parameters: Values;
}

/** What running members takes, on this machine or another. */
export interface Setting {
  readonly source: Source;
  readonly output: string;
  readonly threads: number;
  readonly keepResults: boolean;
  /** The working folder and the options of Node.js that the ensemble was started with. */
  readonly cwd: string;
  readonly execArgv: readonly string[];
}

/** What a worker process is asked. It answers once, and ends. */
export type Request =
  | { readonly kind: "check"; readonly source: Source; readonly combinations: readonly Values[] }
  | {
      readonly kind: "run";
      readonly setting: Setting;
      readonly member: Member;
      /** An empty folder of its own. */
      readonly folder: string;
    };

export interface Outcome {
  /** JSON has no NaN, so null stands for it. */
  readonly measures: Readonly<Record<string, number | null>>;
  readonly notices: number;
  /** The checksum of each file that was read, by its path. */
  readonly files: Readonly<Record<string, string>>;
}

export interface Failure {
  readonly reason: string;
}

/** To a check, the combinations in SI units; to a run, its outcome. */
export type Answer = Failure | Outcome | { readonly combinations: readonly Values[] };

/** The file of a member that has ended. Its paths start from the ensemble's folder. */
export type MemberRecord = Failure | (Outcome & { readonly source: string; readonly by: string });
