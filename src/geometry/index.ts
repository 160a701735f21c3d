export { formatPoint, type Point } from "./point.js";
