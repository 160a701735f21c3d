/** The values, shifted and stretched to a mean and a population standard deviation. */
export function standardised(values: Float64Array, mean: number, deviation: number): Float64Array {
  let [sum, squares] = [0, 0];
  for (let k = 0; k < values.length; k++) sum += values[k];
  const centre = sum / values.length;
  for (let k = 0; k < values.length; k++) squares += (values[k] - centre) ** 2;
  const stretch = deviation / Math.sqrt(squares / values.length);
  return values.map((value) => mean + stretch * (value - centre));
}
