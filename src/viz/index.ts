export { logLogPlot } from "./log-log-plot.js";
