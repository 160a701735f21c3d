import type { Repair } from "../grids/index.js";
import { nameCell } from "./fracture-names.js";

const HEADER = "kind,fracture,otherFracture,name,x,y,z,distance,removed,message";

/** A row for each repair, in SI units and the input's coordinates, with z = 0 in 2D. */
export function encodeRepairsCsv(repairs: readonly Repair[]): string {
  const rows = repairs.map(({ kind, fractures, name, place, distance, removed, message }) => {
    const [x, y, z = 0] = place;
    const who = [fractures.at(0), fractures.at(1), quoted(nameCell(name))];
    // A message starts with a word of ours, but a spreadsheet may split the names in it.
    const sentence = quoted(message.replace(/[\p{C}\u2028\u2029]/gu, " ").replaceAll(";", ","));
    return [kind, ...who, x, y, z, distance, removed, sentence].join(",");
  });
  return `${[HEADER, ...rows].join("\n")}\n`;
}

function quoted(text: string): string {
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
