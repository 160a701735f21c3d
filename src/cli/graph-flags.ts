import { type Command, Option } from "commander";
import { PATH_WEIGHTS, sideNumber } from "../graph/index.js";
import type { GraphSide, GraphTerminal, PathWeight } from "../graph/index.js";
import { quote } from "../io/index.js";
import { InputError } from "../support/index.js";
import { flag } from "./flag.js";
import { type QuantityKind, toSi } from "./units.js";

/** The options of `fissura graph`, in SI units. */
export interface GraphFlags {
  readonly inflow: GraphTerminal;
  readonly outflow: GraphTerminal;
  readonly pressureDrop: number;
  readonly out: string;
  readonly aperture?: number;
  readonly permeability?: number;
  readonly viscosity?: number;
  readonly porosity?: number;
  readonly backbone?: "shortest" | "disjoint";
  readonly paths?: number;
  readonly weight?: PathWeight;
}

const EPILOGUE = `
Sides are left, right (x), back, front (y), bottom and top (z, or y in 2D), or west, east, south and
north. Fractures count from 0, so dfnWorks' numbers are one more. Numbers are SI, or carry a unit.

Example:
  fissura graph network.csv --inflow left --outflow right --pressure-drop "1 MPa" --out results`;

/** Defines the flags. Each is checked as it is read. */
export function addGraphFlags(command: Command): void {
  const required = [
    flag("--inflow <side>", "where fluid enters: a side, or fractures such as 0,7", terminalOf),
    flag("--outflow <side>", "where it leaves", terminalOf),
    flag("--pressure-drop <Pa>", "from the inflow to the outflow", positive("pressure")),
    new Option("-o, --out <folder>", "where to write; earlier results there are replaced"),
  ];
  const optional = [
    flag("--aperture <m>", "of all fractures; by default each has its own", positive("length")),
    flag(
      "--permeability <m^2>",
      "of all fractures; by default aperture^2 / 12",
      positive("permeability"),
    ),
    flag("--viscosity <Pa s>", "the case's by default, or else 8.9e-4", positive("viscosity")),
    flag("--porosity <ratio>", "of the fractures; 1 by default", positive("ratio")),
    new Option(
      "--backbone <method>",
      "find the shortest paths, or ones that share no edge",
    ).choices(["shortest", "disjoint"]),
    flag("--paths <count>", "in the backbone; by default 1 shortest, or all disjoint", countOf),
    new Option("--weight <measure>", "what makes a path short; hops by default").choices(
      PATH_WEIGHTS,
    ),
  ];
  for (const option of required) command.addOption(option.makeOptionMandatory());
  for (const option of optional) command.addOption(option);
  command.addHelpText("after", EPILOGUE).hook("preAction", () => {
    const flags = command.opts<GraphFlags>();
    const stray = (["paths", "weight"] as const).find((name) => flags[name] !== undefined);
    if (!stray || flags.backbone) return;
    throw new InputError(`--${stray} is about a backbone. Add --backbone shortest, or disjoint.`);
  });
}

function terminalOf(text: string): GraphTerminal {
  if (/^\d+(,\d+)*$/.test(text)) return { fractures: text.split(",").map(Number) };
  const side = text.trim().toLowerCase();
  sideNumber(side, 3);
  return side as GraphSide;
}

function positive(kind: QuantityKind): (text: string) => number {
  return (text) => {
    const value = toSi(text, kind);
    if (value > 0) return value;
    throw new InputError(`${quote(text)} must be above 0.`);
  };
}

function countOf(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InputError(`${quote(text)} is not a whole number from 1.`);
}
