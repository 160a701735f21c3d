import FFT from "fft.js";

/** Replaces c, stored as real and imaginary parts in turn, by the sums of c[k] exp(-2πi jk/n). */
type Transform = (data: Float64Array) => void;

/** The discrete Fourier transform of a complex grid of any shape, x running fastest, in place. */
export function transformGrid(data: Float64Array, nx: number, ny: number): void {
  const alongX = transformOf(nx);
  for (let j = 0; j < ny; j++) alongX(data.subarray(2 * nx * j, 2 * nx * (j + 1)));
  const [alongY, column] = [transformOf(ny), new Float64Array(2 * ny)];
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      column[2 * j] = data[2 * (i + nx * j)];
      column[2 * j + 1] = data[2 * (i + nx * j) + 1];
    }
    alongY(column);
    for (let j = 0; j < ny; j++) {
      data[2 * (i + nx * j)] = column[2 * j];
      data[2 * (i + nx * j) + 1] = column[2 * j + 1];
    }
  }
}

function transformOf(n: number): Transform {
  if (n < 2 || (n & (n - 1)) !== 0) return bluestein(n);
  const [fft, result] = [new FFT(n), new Float64Array(2 * n)];
  return (data) => {
    fft.transform(result, data);
    data.set(result);
  };
}

/** fft.js takes only powers of two. Since 2jk = j² + k² - (j - k)², any other size is a convolution. */
function bluestein(n: number): Transform {
  const size = 2 ** Math.ceil(Math.log2(2 * n));
  const fft = new FFT(size);
  const [padded, spectrum, kernel] = [0, 1, 2].map(() => new Float64Array(2 * size));
  const chirp = new Float64Array(2 * n);
  for (let k = 0; k < n; k++) {
    const angle = (Math.PI * ((k * k) % (2 * n))) / n;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * k);
    for (const at of [k, (size - k) % size]) padded.set([Math.cos(angle), Math.sin(angle)], 2 * at);
  }
  fft.transform(kernel, padded);
  return (data) => {
    multiply(data, chirp, padded.fill(0));
    fft.transform(spectrum, padded);
    multiply(spectrum, kernel, spectrum);
    fft.inverseTransform(padded, spectrum);
    multiply(padded, chirp, data);
  };
}

/** Complex products, as many as there are factors. */
function multiply(values: Float64Array, factors: Float64Array, products: Float64Array): void {
  for (let k = 0; k < factors.length; k += 2) {
    const real = values[k] * factors[k] - values[k + 1] * factors[k + 1];
    products[k + 1] = values[k] * factors[k + 1] + values[k + 1] * factors[k];
    products[k] = real;
  }
}
