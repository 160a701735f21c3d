import type { EquationSystem } from "../../src/ad/index.js";

/**
 * The largest difference between the Jacobian and central differences. Columns are weighted by the
 * size of their variable, and each row is measured against its largest weighted entry.
 */
export function jacobianError(system: EquationSystem): number {
  const { jacobian, columns } = system.assemble();
  const exact = jacobian.toDense();
  const largest = exact.map(() => 0);
  const errors = exact.map(() => 0);
  for (const { name, start } of columns) {
    const variable = system.variable(name);
    const values = variable.values();
    const size = Math.max(...values.map(Math.abs));
    values.forEach((value, j) => {
      const [above, below] = [1e-6, -1e-6].map((shift) => {
        variable.setValues(values.with(j, value + shift * size));
        return system.assemble().residual;
      });
      exact.forEach((row, i) => {
        const entry = row[start + j] * size;
        largest[i] = Math.max(largest[i], Math.abs(entry));
        errors[i] = Math.max(errors[i], Math.abs(entry - (above[i] - below[i]) / 2e-6));
      });
    });
    variable.setValues(values);
  }
  return Math.max(...errors.map((error, i) => (error === 0 ? 0 : error / largest[i])));
}
