import { CsrMatrix } from "../linalg/index.js";
import { add, expand, multiply } from "./arithmetic.js";
import {
  apply,
  blocks,
  Degree,
  map,
  matrix,
  uniform,
  type Node,
  type Product,
} from "./expression.js";
import { magnitude } from "./kernels.js";
import type { VariableState } from "./state.js";

/**
 * A derivative is a sum of terms `diag(scale) · matrix`. Entry-wise operations only change the
 * scales, which are vectors, so a sparse product is formed only where a matrix is applied.
 */
interface Term {
  readonly scale: Node;
  readonly matrix: Node;
}

/** The terms that each product was made of. */
const factorsOf = new WeakMap<Node, Product[]>();

/** A product that only a number multiplies goes straight into the Jacobian, and is never stored. */
function unpacked({ scale, matrix }: Term): Product[] {
  const factors = scale.size === 1 ? factorsOf.get(matrix) : undefined;
  return (
    factors?.map((term) => ({ ...term, scale: multiply(scale, term.scale) })) ?? [{ scale, matrix }]
  );
}

const IDENTITY = "identity";

/** The Jacobian of shared graphs, as a graph: rows by equation, columns by variable. */
export function jacobianOf(equations: readonly Node[], variables: readonly VariableState[]): Node {
  let columnCount = 0;
  const columns = variables.map((state) => {
    const columnOffset = columnCount;
    columnCount += state.at(0).length;
    return { columnOffset, termsOf: differentiateBy(state) };
  });
  const rows = equations.map((equation) => ({
    rowCount: equation.size,
    terms: columns.flatMap(({ columnOffset, termsOf }) =>
      termsOf(equation)
        .flatMap(unpacked)
        .map((term) => ({ ...term, columnOffset })),
    ),
  }));
  return blocks(rows, columnCount);
}

function memoized<T>(compute: (node: Node) => T): (node: Node) => T {
  const known = new Map<Node, T>();
  return (node) => {
    const value = known.get(node) ?? compute(node);
    known.set(node, value);
    return value;
  };
}

function differentiateBy(state: VariableState): (node: Node) => Term[] {
  const columnCount = state.at(0).length;
  const identity = matrix(columnCount, IDENTITY, () =>
    CsrMatrix.diagonal(new Float64Array(columnCount).fill(1)),
  );
  const termsOf = memoized((node): Term[] => {
    if (!node.active) return [];
    if (node.kind === "variable") {
      return node.state === state ? [{ scale: uniform(1), matrix: identity }] : [];
    }
    if (node.kind === "map") {
      const scales = new Map<Node, Node>();
      node.inputs.forEach((input, i) => {
        for (const term of termsOf(input)) {
          const scale = node.kernel.derivative(i, term.scale, node.inputs, node);
          if (scale) scales.set(term.matrix, add(scales.get(term.matrix) ?? uniform(0), scale));
        }
      });
      return Array.from(scales, ([matrix, scale]) => ({ scale, matrix }));
    }
    const [left, operand] = node.inputs;
    const terms = termsOf(operand);
    const product = (inner: Term[]) => {
      const factors = inner.map((term) => ({ ...term, left }));
      const sum = blocks([{ rowCount: node.size, terms: factors }], columnCount);
      factorsOf.set(sum, factors);
      return sum;
    };
    if (terms.length === 0) return [];
    if (terms.length > 1 || terms[0].scale.size !== 1) {
      return [{ scale: uniform(1), matrix: product(terms) }];
    }
    // A single number commutes with the matrix, which leaves a product that may be constant.
    const [{ scale, matrix: right }] = terms;
    return [
      {
        scale,
        matrix: right === identity ? left : product([{ scale: uniform(1), matrix: right }]),
      },
    ];
  });
  return termsOf;
}

/**
 * For each shared graph, a first-order bound on how far rounding moves its value from one iterate
 * to the next, in units of the machine epsilon.
 */
export function roundingBoundsOf(equations: readonly Node[]): Node[] {
  const boundOf = memoized((node): Node => {
    if (node.degree === Degree.independent) return uniform(0);
    if (node.kind === "frozen") return boundOf(node.inputs[0]);
    let bound = map(magnitude, [node]);
    if (node.kind === "apply") {
      const [left, operand] = node.inputs;
      bound = add(bound, apply(left, expand(boundOf(operand), operand.size), true));
    }
    if (node.kind === "map") {
      node.inputs.forEach((input, i) => {
        if (input.degree === Degree.independent) return;
        const carried = node.kernel.derivative(i, boundOf(input), node.inputs, node);
        if (carried) bound = add(bound, map(magnitude, [carried]));
      });
    }
    return bound;
  });
  return equations.map((equation) => expand(boundOf(equation), equation.size));
}
