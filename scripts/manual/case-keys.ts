import type { Descriptions } from "./json-schema.js";

const IN_SPACE = "It may be a formula of x, y and z.";
const IN_TIME = "It may be a formula of t.";
const VARYING = "It may be a formula of x, y, z and t.";
const EACH = "One value, a list with one for each fracture, or a column of the fracture file.";

/** What an editor says of each key of a case file. */
export const CASE_KEYS: Descriptions = {
  $schema: "The JSON Schema, for editors. Fissura ignores it.",
  version: "The version of the format. Default: 1.",
  physics:
    "What to solve: flow, thermoflow (flow and heat), mechanics, poromechanics (flow and mechanics) or thm (all three). Default: flow.",

  domain:
    "What the rock fills. Default: the one in the fracture file, or else the bounding box of the fractures or the mesh.",
  "domain.min": "The lowest corner of a box, [x, y] or [x, y, z], in m.",
  "domain.max": "The highest corner of a box, [x, y] or [x, y, z], in m.",
  "domain.polygon": "The outline of a 2D domain, as points [x, y] in m.",
  "domain.polyhedron": "The corners of a convex 3D domain, as points [x, y, z] in m.",

  fractures:
    "A list of polylines in 2D, or of polygons and ellipses in 3D; or a fracture file, whose path is relative to this one. They are counted from 0.",
  constraints: "Like fractures: shapes that cell faces follow, without being fractures.",
  file: "A table, FracPaQ, GeoJSON or shapefile of fractures, relative to this file.",
  layout:
    "What each row of a table holds: a segment, a vertex, a 2D polyline as in FracPaQ, or a 3D polygon. Default: as the file shows.",
  encoding: 'The encoding of text that is not Unicode, such as "cp1251" or "gbk".',
  decimalMark: "The decimal mark of a table. Default: as the file shows.",
  unit: 'The unit of the coordinates, such as "km" or "ft". It overrules a map\'s coordinate system.',
  scale: "In place of unit, the metres in one unit of the coordinates, such as a pixel.",
  layer: 'Which shapefile to read from a zip file that has several, by its name without ".shp".',
  centre: "The centre of an ellipse, [x, y, z], in m.",
  semiMajor: "Half of the ellipse's long axis, in m.",
  semiMinor: "Half of the ellipse's short axis, in m. Default: semiMajor.",
  dip: 'The angle of the ellipse from the horizontal, in radians or such as "60 deg".',
  strike: 'The strike, clockwise from north (y), in radians or such as "90 deg".',
  rotation: "The angle from the strike to the long axis, in radians. Default: 0.",
  vertexCount: "The corners of the polygon that stands for the ellipse. Default: 16.",

  mesh: "How to mesh: a type with its sizes, or a finished mesh in a file.",
  "mesh.type":
    "simplex: triangles, or tetrahedra, which need Gmsh. cartesian: equal rectangles or bricks. tensor: those between given lines.",
  cellSize: "The size of cells, in m.",
  fractureCellSize: "The size of simplex cells at fractures, in m. Default: cellSize.",
  minCellSize:
    "Where refinement around small features stops, in m. Default: a tenth of fractureCellSize.",
  snap: "Whether to move fractures onto the lines of a cartesian or tensor grid. Default: false.",
  "mesh.x": "The positions of a tensor grid's lines along x, in m.",
  "mesh.y": "The positions of a tensor grid's lines along y, in m.",
  "mesh.z": "The positions of a tensor grid's lines along z, in m.",
  "mesh.file": "A Gmsh (.msh), AVS (.inp) or VTU mesh, relative to this file.",
  fractureMaterials:
    "The materials of the mesh file, by number or name, whose faces are the fractures. Default: those named FRACTURE_<n>.",

  network: "How the fractures are tidied before meshing.",
  "network.tolerance": "Features closer than this are joined, in m. Default: 1e-6 of the diagonal.",
  dropIsolated: "Whether to drop fractures that meet no other, nor the boundary. Default: false.",

  fluid: 'The fluid\'s constants, or "water".',
  "fluid.preset": "Water at 20 °C. Other keys override its values.",
  "fluid.laws": "With heat, laws that take the place of constants.",
  "fluid.density": "The density in the reference state, in kg/m³.",
  viscosity: 'The dynamic viscosity, in Pa s or such as "1 cP".',
  compressibility: "The relative rise in density with pressure, in 1/Pa. Default: 0.",
  molarMass: "The molar mass of an ideal gas, in kg/mol.",
  thermalExpansion: "The expansion of volume, three times that of length, in 1/K. Default: 0.",
  specificHeatCapacity: "The specific heat capacity, in J/(kg K).",
  thermalConductivity: "The thermal conductivity, in W/(m K).",

  solid: 'The rock\'s constants, or "granite".',
  "solid.preset": "Intact granite. Other keys override its values.",
  "solid.permeability": 'In m² or such as "10 mD": one value, or a symmetric tensor by rows.',
  "solid.porosity": "The share of the volume that is pores. Default: 0.1.",
  "solid.density": "The density of the grains, or in mechanics alone of the rock, in kg/m³.",
  shearModulus: 'The shear modulus, in Pa or such as "15 GPa".',
  lameLambda: "Lamé's first parameter of the drained rock, in Pa.",
  biotCoefficient: "The share of the pore pressure that acts on the rock. Default: 1.",

  fracture: "The fractures' properties.",
  "fracture.aperture": `In m or such as "0.1 mm"; with mechanics the residual one. ${EACH} Default: those in the fracture file.`,
  "fracture.permeability": `Along the fracture, in m². ${EACH} Default: aperture² / 12.`,
  normalPermeability: `Across the fracture, in m². ${EACH} Default: the permeability, before any opening.`,
  "fracture.porosity": `The share of the fracture that fluid fills. ${EACH} Default: the solid's, or 1 with mechanics.`,
  frictionCoefficient: `Shear strength over compression. ${EACH} Default: 1.`,
  dilationAngle: `The angle at which the walls ride up as they slip, in radians or such as "3 deg". ${EACH} Default: 0.`,
  normalStiffness: `The stiffness of Barton and Bandis under no load, in Pa/m; with maximumClosure. ${EACH} Default: rigid.`,
  maximumClosure: `How far the walls close under an endless load, in m; with normalStiffness. ${EACH}`,
  column: "The name of the column, or attribute, in the fracture file.",
  "fracture.unit": 'The unit of the column\'s numbers, such as "mm".',
  default: "The value for fractures that have none in the column.",

  gravity: "Whether 9.80665 m/s² acts down the last axis. Default: false.",

  initial: "What the run starts from.",
  "initial.pressure": `In Pa. ${IN_SPACE} Default: 0.`,
  "initial.temperature": `In K or such as "20 degC". ${IN_SPACE}`,
  "initial.concentration": `Of a tracer, in kg per kg of fluid. ${IN_SPACE} Default: 0.`,
  stress: `The total stress in place, in Pa: a symmetric tensor by rows, negative in compression. ${IN_SPACE}`,
  equilibrium:
    "Whether to start at rest: the rock first settles, and under gravity the pressure is hydrostatic. Default: only if stress is given.",

  reference: "The state in which the fluid has its density. Default: the initial one.",
  "reference.pressure": "In Pa. It is needed if the initial pressure is a formula.",
  "reference.temperature": "In K. It is needed if the initial temperature is a formula.",
  "reference.concentration": "What fluid has that enters without a concentration.",

  boundary:
    "Conditions by side, or by a name of your own with along or polygon. Default: closed, insulated and free.",
  west: "The side of least x.",
  east: "The side of greatest x.",
  south: "The side of least y.",
  north: "The side of greatest y.",
  bottom: "In 3D, the side of least z.",
  top: "In 3D, the side of greatest z.",
  along: "In 2D, the polyline on the boundary where this part lies.",
  "boundary.polygon": "In 3D, the polygon in one side of the domain where this part lies.",
  "boundary.pressure": `The pressure that is held, in Pa or such as "4 MPa". ${VARYING}`,
  flux: `The outward Darcy velocity, in m/s; inflow is negative. ${VARYING}`,
  leakage: `Beside pressure: the permeability of a thin layer over its thickness, in m. ${VARYING}`,
  "boundary.concentration": `Of the tracer in inflow, in kg per kg of fluid. ${VARYING}`,
  "boundary.temperature": `Held, and carried in by inflow, in K or such as "20 degC". ${VARYING}`,
  heatFlux: `What is conducted outwards, in W/m². ${VARYING}`,
  displacement: `A component for each axis, in m; null leaves one free. ${VARYING}`,
  traction: `The force per area along each axis, in Pa; null where the displacement is held. ${VARYING}`,

  wells: "The wells, by name.",
  "wells.path": "A polyline from the head to the toe, in m. In 2D one point.",
  "wells.radius": "The radius of the hole, in m.",
  skin: "The skin factor, for damage around the hole. Default: 0.",
  open: "The stretches without casing, as [from, to] along the path, in m. Default: all of it.",
  rate: `The mass rate into the well, in kg/s and in 2D for each metre of thickness. ${IN_TIME}`,
  "wells.pressure": `The pressure held at the head, in Pa, in place of a rate. ${IN_TIME}`,
  "wells.temperature": `Of the fluid that it injects, in K. ${IN_TIME} Default: the reference one.`,
  "wells.concentration": `Of the fluid that it injects. ${IN_TIME} Default: the reference one.`,

  time: "Steps of backward Euler. Left out, the steady state is solved for.",
  end: 'The final time, in s or such as "30 day".',
  step: "The step, or the first of adaptive ones, in s.",
  adaptive: "Whether steps follow the solution. Default: false.",
  minStep: "The shortest that a step is cut to, in s. Default: step, halved ten times.",
  maxStep: "The longest adaptive step, in s. Default: a tenth of end, or step if that is longer.",
  outputs: "The times to save beside 0 and end, in s. Default: every step.",

  solver: "How the equations are solved. The defaults need no tuning.",
  linear: "The linear solver; petsc needs MPI and petsc4py. Default: auto.",
  "solver.tolerance": "Newton's tolerance, relative to the size of each variable. Default: 1e-8.",
  maxIterations: "Newton's iterations in one step. Default: 25, or 200 with contact.",
  threads: "The threads to work on. Default: one for each core, up to 8.",
  ranks: "The MPI ranks of the solver petsc. Default: 1.",
  petsc: "How the solver petsc runs.",
  launcher: "What starts the ranks. Default: mpiexec.",
  "petsc.method":
    "Iterate with a field split, or factorize with MUMPS. Default: auto, which tries them in that order.",
  multigrid: "The multigrid of each split. Default: hypre.",
  "petsc.options": "PETSc's own options, by name.",
};
