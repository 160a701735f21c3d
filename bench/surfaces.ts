import {
  generateRoughFracture,
  surfaceAutocorrelation,
  surfaceCdf,
  surfaceHurst,
  surfaceMoments,
  surfacePdf,
  surfaceStatistics,
  surfaceVariogram,
} from "fissura";

const [SIDE, HURST] = [2048, 0.8];
const PARTS = {
  surfaceMoments,
  surfacePdf,
  surfaceCdf,
  surfaceAutocorrelation,
  surfaceVariogram,
  surfaceHurst,
};

/** All statistics of the top, bottom and aperture of a large fracture, on one thread. */
export function benchmarkSurfaces(): void {
  const rows: object[] = [];
  function timed<T>(task: string, work: () => T): T {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    const result = work();
    const seconds = Number(((performance.now() - start) / 1000).toFixed(2));
    const busy = Number((process.cpuUsage(usage).user / 1e6).toFixed(2));
    rows.push({ task, "time (s)": seconds, "CPU (s)": busy });
    return result;
  }
  const fracture = timed("generation", () =>
    generateRoughFracture({
      method: "spectral",
      shape: [SIDE, SIDE],
      spacing: 5e-5,
      hurst: HURST,
      roughness: 1e-3,
      meanAperture: 5e-4,
    }),
  );
  const { top } = timed("all statistics of all three fields", () => surfaceStatistics(fracture));
  for (const [name, part] of Object.entries(PARTS)) {
    timed(`${name} of the aperture`, () => part(fracture.aperture));
  }
  console.log(
    `${SIDE} × ${SIDE} samples. The Hurst exponent of ${HURST} came back as ${top.hurst.exponent?.toFixed(3)}.`,
  );
  console.table(rows);
}
