import { Mesh, Random } from "fissura";

const SIDE = 101;
const COUNT = SIDE ** 3;

function pointMesh(nodes: Float64Array): Mesh {
  return new Mesh({ ...Mesh.from([]).toData(), nodes });
}

/** A unit lattice, then a copy whose points are off by 1e-4 either way along each axis. */
function latticeAndCopy(): Mesh {
  const random = new Random(1);
  const nodes = new Float64Array(6 * COUNT);
  for (let at = 0; at < 3 * COUNT; at++) {
    nodes[at] = Math.floor(Math.floor(at / 3) / SIDE ** (at % 3)) % SIDE;
    nodes[3 * COUNT + at] = nodes[at] + (random.uniform() < 0.5 ? -1e-4 : 1e-4);
  }
  return pointMesh(nodes);
}

function scatteredTwice(): Mesh {
  const random = new Random(2);
  const nodes = new Float64Array(6 * COUNT).map(() => 100 * random.uniform());
  return pointMesh(nodes.copyWithin(3 * COUNT, 0));
}

const CASES: Record<string, () => Mesh> = {
  "lattice and perturbed copy": latticeAndCopy,
  "random points, twice": scatteredTwice,
  "all in one place": () => pointMesh(new Float64Array(6 * COUNT)),
};

/** Two million nodes merged and compressed, on one thread. */
export function benchmarkMeshes(): void {
  const rows = Object.entries(CASES).map(([name, create]) => {
    const mesh = create();
    const before = mesh.nodeCount;
    const [start, usage] = [performance.now(), process.cpuUsage()];
    mesh.mergeNodes({ tolerance: 1.8e-4 });
    mesh.compress();
    const seconds = Number(((performance.now() - start) / 1000).toFixed(2));
    const busy = Number((process.cpuUsage(usage).user / 1e6).toFixed(2));
    return {
      case: name,
      nodes: before,
      left: mesh.nodeCount,
      "time (s)": seconds,
      "CPU (s)": busy,
    };
  });
  console.table(rows);
}
