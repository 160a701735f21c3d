import { suggest } from "../support/index.js";
import { logLogPlot } from "../viz/index.js";
import {
  measureOrders,
  shortfall,
  showOrder,
  type Expectation,
  type QuantityConvergence,
} from "./orders.js";

/** One run of a convergence study. */
export interface StudyLevel {
  /** The number of rock cells. */
  readonly cells: number;
  /** The side of a square or cube with the mean volume of those cells, in m. */
  readonly cellSize: number;
  /** The longest step taken, in seconds; left out in a stationary run. */
  readonly timeStep?: number;
  /** The relative L2 error of each quantity at the end of the run. */
  readonly errors: Readonly<Record<string, number>>;
}

/** Rises when a key of the JSON changes its meaning or goes. */
const FORMAT_VERSION = 1;

/** The errors and orders that a convergence study found, and whether they suffice. */
export class ConvergenceReport {
  /** The errors and orders of each quantity, by name. */
  readonly quantities: Readonly<Record<string, QuantityConvergence>>;
  /** A sentence for each expectation that is not met. */
  readonly failures: readonly string[];

  /** @internal */
  constructor(
    /** The name of the study. */
    readonly name: string,
    /** What the orders refer to. When space and time are both refined, it is the cell size. */
    readonly orderIn: "cellSize" | "timeStep",
    /** The runs, from coarse to fine. */
    readonly levels: readonly StudyLevel[],
    expectations: Readonly<Record<string, Expectation>>,
  ) {
    const sizes = this.#sizes();
    const names = [...new Set(levels.flatMap(({ errors }) => Object.keys(errors)))];
    const expected = new Map(Object.entries(expectations));
    this.quantities = Object.fromEntries(
      names.map((quantity) => {
        const errors = levels.map((level) => level.errors[quantity] ?? NaN);
        return [quantity, { ...measureOrders(sizes, errors), expected: expected.get(quantity) }];
      }),
    );
    const failures = [...expected].flatMap(([quantity, expectation]) => {
      const fault = names.includes(quantity)
        ? shortfall(this.quantities[quantity], expectation)
        : `is not compared. ${names.length > 0 ? suggest(quantity, names) : "The model compares nothing."}`;
      return fault === undefined ? [] : `${quantity} ${fault}`;
    });
    const stalled = sizes.findIndex((size, i) => i > 0 && !(size < (1 - 1e-9) * sizes[i - 1]));
    if (stalled >= 0) {
      failures.push(
        `Level ${stalled + 1} came out no finer than the one before. Space them further apart.`,
      );
    }
    this.failures = failures;
  }

  /** Whether every expectation is met. */
  get passed(): boolean {
    return this.failures.length === 0;
  }

  /** A table of errors and orders with a column for each level, and the verdict. */
  toTable(): string {
    const { levels } = this;
    const row = (label: string, show: (level: StudyLevel) => string) => [
      label,
      ...levels.map(show),
    ];
    const rows = [
      [...row("cells", ({ cells }) => String(cells)), "fitted", "expected"],
      row("mean cell size", ({ cellSize }) => cellSize.toPrecision(3)),
    ];
    if (levels.some(({ timeStep }) => timeStep !== undefined)) {
      rows.push(row("time step", ({ timeStep }) => timeStep?.toPrecision(3) ?? "-"));
    }
    for (const [name, { errors, orders, fittedOrder, expected }] of Object.entries(
      this.quantities,
    )) {
      const limits = [
        ...(expected?.order === undefined ? [] : [`>= ${expected.order}`]),
        ...(expected?.error === undefined ? [] : [`error <= ${expected.error}`]),
      ];
      const cells = errors.map(
        (error, i) => error.toExponential(2) + (i > 0 ? ` (${showOrder(orders[i])})` : ""),
      );
      rows.push([name, ...cells, showOrder(fittedOrder), limits.join(", ")]);
    }
    const widths = rows[0].map((_, i) =>
      Math.max(...rows.map((cells) => cells.at(i)?.length ?? 0)),
    );
    return [
      `${this.name}: relative L2 error (order in the ${this.#sizeLabel()})`,
      ...rows.map((cells) =>
        `  ${cells.map((cell, i) => cell.padEnd(widths[i])).join("  ")}`.trimEnd(),
      ),
      ...(this.passed ? ["  passed"] : this.failures.map((failure) => `  FAILED: ${failure}`)),
    ].join("\n");
  }

  /** What `JSON.stringify` writes: all of the report, with a `formatVersion`. NaN becomes null. */
  toJSON(): object {
    const { name, passed, failures, orderIn, quantities } = this;
    const levels = this.levels.map(({ errors, ...level }) => level);
    return { formatVersion: FORMAT_VERSION, name, passed, failures, orderIn, levels, quantities };
  }

  /** A log-log plot of the errors, as an SVG document. */
  toSvg(): string {
    const sizes = this.#sizes();
    return logLogPlot({
      title: this.name,
      xLabel: `${this.#sizeLabel()} (${this.orderIn === "cellSize" ? "m" : "s"})`,
      yLabel: "relative L2 error",
      curves: Object.entries(this.quantities).map(([name, { errors, fittedOrder }]) => ({
        label: `${name} (${showOrder(fittedOrder)})`,
        points: errors.map((error, i) => [sizes[i], error]),
      })),
      slopes: [1, 2],
    });
  }

  #sizes(): number[] {
    return this.levels.map((level) => level[this.orderIn] ?? NaN);
  }

  #sizeLabel(): string {
    return this.orderIn === "cellSize" ? "mean cell size" : "time step";
  }
}
