export { Fracture, type FractureOptions } from "./fracture.js";
export { LineFracture } from "./line-fracture.js";
