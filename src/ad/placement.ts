import { mask } from "./arithmetic.js";
import { map, type Kernel, type Node } from "./expression.js";
import type { Space } from "./space.js";

/**
 * The sum on `whole` of parts that depend on no unknown, written in one pass. Having no derivative,
 * they need no projection matrices, and each costs only its own size.
 */
export function place(parts: readonly { space: Space; node: Node }[], whole: Space): Node {
  const spaces = parts.map(({ space }) => space);
  const { components } = whole;
  const kernel: Kernel = {
    run(out, args) {
      out.fill(0);
      args.forEach((values, part) => {
        const positions = spaces[part].positionsIn(whole);
        for (let i = 0, k = 0, m = mask(values); i < positions.length; i++) {
          for (let a = 0; a < components; a++)
            out[positions[i] * components + a] += values[k++ & m];
        }
      });
    },
    derivative: () => undefined,
  };
  const node = map(
    kernel,
    parts.map((part) => part.node),
    whole.size,
  );
  const identity = `${spaces.map(({ key }) => key).join(" and ")} in ${whole.key}`;
  return node.kind === "map" ? { ...node, identity } : node;
}
