/** A folder imports only from the rows above its own. */
const layers = [
  ["support"],
  ["threads"],
  ["linalg"],
  ["geometry"],
  ["grids"],
  ["fracs", "meshes"],
  ["numerics", "generation"],
  ["ad", "graph", "surfaces"],
  ["io", "viz"],
  ["report", "petsc"],
  ["models"],
  ["verification", "ensemble"],
  ["cli"],
];

const layerRules = layers.flatMap((row, level) =>
  row.map((folder) => ({
    name: `layer-${folder}`,
    severity: "error",
    from: { path: `^src/${folder}/` },
    to: {
      path: "^src/",
      pathNot: `^src/(${[folder, ...layers.slice(0, level).flat()].join("|")})/`,
    },
  })),
);

export default {
  forbidden: [
    ...layerRules,
    {
      name: "folder-has-a-layer",
      severity: "error",
      from: { path: "^src/[^/]+/", pathNot: `^src/(${layers.flat().join("|")})/` },
      to: {},
    },
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    { name: "resolvable", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "enter-through-index",
      comment: "A folder's index.ts names what other folders may use.",
      severity: "error",
      from: { path: "^src/([^/]+)" },
      to: { path: "^src/[^/]+/", pathNot: ["^src/$1/", "/index\\.ts$"] },
    },
    {
      name: "node-only-at-the-edges",
      comment: "The core must also run in a browser.",
      severity: "error",
      from: { pathNot: "^src/(cli|io/node)/" },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "load-file-access-on-demand",
      comment: "Loading src/io/node up front would pull Node's modules into the core.",
      severity: "error",
      from: { pathNot: "^src/(cli|io/node)/" },
      to: { path: "^src/io/node/", dynamic: false, dependencyTypesNot: ["type-only"] },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.build.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default"],
    },
  },
};
