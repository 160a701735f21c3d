import type { Box } from "./colour-bar.js";
import { coordinateTicks } from "./edge-ticks.js";
import { element, text } from "./svg.js";

/** Ticks and labels below and to the left of a box that spans two ranges of coordinates. */
export function mapAxes(
  box: Box,
  x: readonly number[],
  y: readonly number[],
  [xLabel, yLabel]: readonly string[],
): string[] {
  const [left, bottom] = [box.x, box.y + box.height];
  const [centred, black] = [{ "text-anchor": "middle" }, { stroke: "black" }];
  return [
    ...coordinateTicks(x, box.width, "side by side").flatMap(({ share, label }) => {
      const at = left + share * box.width;
      return [
        element("line", { x1: at, x2: at, y1: bottom, y2: bottom + 4, ...black }),
        text(label, { x: at, y: bottom + 19, ...centred }),
      ];
    }),
    ...coordinateTicks(y, box.height, "stacked").flatMap(({ share, label }) => {
      const at = bottom - share * box.height;
      return [
        element("line", { x1: left - 4, x2: left, y1: at, y2: at, ...black }),
        text(label, { x: left - 7, y: at + 4, "text-anchor": "end" }),
      ];
    }),
    text(xLabel, { x: left + box.width / 2, y: bottom + 42, ...centred }),
    text(yLabel, { transform: `translate(18 ${box.y + box.height / 2}) rotate(-90)`, ...centred }),
  ];
}
