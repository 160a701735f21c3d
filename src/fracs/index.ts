export { createFractureNetwork, type NetworkOptions } from "./create-fracture-network.js";
export { createMdg, type MdgOptions } from "./create-mdg.js";
export { Fracture, type FractureOptions } from "./fracture.js";
export { FractureNetwork, type Intersection, type NetworkNotice } from "./fracture-network.js";
export { FractureNetwork2d, type PointIntersection } from "./fracture-network-2d.js";
export { FractureNetwork3d } from "./fracture-network-3d.js";
export { PlaneFracture } from "./plane-fracture.js";
export { LineFracture } from "./line-fracture.js";
export type { CartesianMeshing, Meshing, SimplexMeshing, TensorMeshing } from "./meshing.js";
