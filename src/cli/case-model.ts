import type { Space } from "../ad/index.js";
import {
  compose,
  gridOfFile,
  MassAndEnergyBalance,
  mixin,
  type ModelClass,
  ModelGeometry,
  MomentumBalance,
  Poromechanics,
  SinglePhaseFlow,
  type SolutionStrategy,
  Thermoporomechanics,
  TracerTransport,
  type WellControl,
} from "../models/index.js";
import { doubtsAbout } from "./case-doubts.js";
import type { CaseFile } from "./case-file.js";
import type { CaseGeometry } from "./case-geometry.js";
import { readCaseMesh } from "./case-mesh-file.js";
import { withFluidLaws } from "./case-materials.js";
import { parametersOf } from "./case-parameters.js";
import { hasTracer, physicsOf, rejectIgnored } from "./case-physics.js";
import { conditionsOf, initialFieldOf, wellValuesOf } from "./case-values.js";
import { compareWithGrid } from "./grid-fit.js";

/** The model that a case describes: a public class, with hooks that answer from the file. */
export function modelOf(file: CaseFile, geometry: CaseGeometry): SolutionStrategy {
  rejectIgnored(file);
  const parameters = parametersOf(file, geometry);
  const notices = [...geometry.notices, ...doubtsAbout(file, geometry)];
  const Geometry = caseGeometry(file, { ...geometry, notices });
  return new (compose(physicsClass(file, geometry), Geometry))(parameters);
}

/** A model that can only build the grid of a case. */
export function geometryModelOf(file: CaseFile, geometry: CaseGeometry): ModelGeometry {
  return new (compose(ModelGeometry, caseGeometry(file, geometry)))();
}

function physicsClass(file: CaseFile, geometry: CaseGeometry): ModelClass<SolutionStrategy> {
  const withFlow = (Base: ModelClass<SinglePhaseFlow>) => {
    const Flow = compose(Base, caseFlow(file, geometry));
    return hasTracer(file) ? compose(Flow, TracerTransport, caseTracer(file, geometry)) : Flow;
  };
  const withHeat = (Base: ModelClass<MassAndEnergyBalance>) =>
    withFlow(compose(withFluidLaws(file, Base), caseHeat(file, geometry)));
  switch (physicsOf(file)) {
    case "flow":
      return withFlow(SinglePhaseFlow);
    case "thermoflow":
      return withHeat(MassAndEnergyBalance);
    case "mechanics":
      return compose(MomentumBalance, caseMechanics(file, geometry));
    case "poromechanics":
      return withFlow(compose(Poromechanics, caseMechanics(file, geometry)));
    case "thm":
      return withHeat(compose(Thermoporomechanics, caseMechanics(file, geometry)));
  }
}

function caseGeometry(file: CaseFile, geometry: CaseGeometry) {
  return mixin(
    "CaseGeometry",
    [ModelGeometry],
    (Base) =>
      class extends Base {
        override domain() {
          return geometry.domain;
        }
        override fractures() {
          return geometry.fractures;
        }
        override constraints() {
          return geometry.constraints;
        }
        override networkOptions() {
          return file.settings.network ?? {};
        }
        override meshing() {
          return geometry.meshing;
        }
        override async createGrid() {
          const { meshing, domain } = geometry;
          const materials = file.settings.mesh?.fractureMaterials;
          const mdg = await ("file" in meshing
            ? file.blaming(["mesh", "file"], async () => {
                const mesh = await readCaseMesh(meshing.file, materials, (text) =>
                  this.notify(text),
                );
                return gridOfFile(mesh, meshing, domain);
              })
            : super.createGrid());
          for (const notice of [...geometry.notices, ...compareWithGrid(file, mdg)])
            this.notify(notice);
          return mdg;
        }
      },
  );
}

function caseFlow(file: CaseFile, { domain }: CaseGeometry) {
  const conditionsAt = conditionsOf(file, domain, "flow");
  const initial = initialFieldOf(file, "pressure");
  const [ratesAt, pressuresAt] = [wellValuesOf(file, "rate"), wellValuesOf(file, "pressure")];
  const wells = Object.entries(file.settings.wells ?? {}).map(([name, well]) => {
    if ("rate" in well && "pressure" in well) {
      throw file.error(["wells", name], "This has both a rate and a pressure. Keep one.");
    }
    const { path, radius, skin, open } = well;
    return [name, { path, radius, skin, open }] as const;
  });
  return mixin(
    "CaseFlow",
    [SinglePhaseFlow],
    (Base) =>
      class extends Base {
        override flowBoundary(time: number) {
          return conditionsAt(time);
        }
        override initialPressure(cells: Space) {
          return initial ? this.property(cells, initial) : super.initialPressure(cells);
        }
        override wells() {
          return Object.fromEntries(wells);
        }
        override wellControls(time: number) {
          return Object.fromEntries<WellControl>([
            ...Object.entries(ratesAt(time)).map(([name, rate]) => [name, { rate }] as const),
            ...Object.entries(pressuresAt(time)).map(
              ([name, pressure]) => [name, { pressure }] as const,
            ),
          ]);
        }
      },
  );
}

function caseTracer(file: CaseFile, { domain }: CaseGeometry) {
  const conditionsAt = conditionsOf(file, domain, "tracer");
  const injectedAt = wellValuesOf(file, "concentration");
  const initial = initialFieldOf(file, "concentration");
  return mixin(
    "CaseTracer",
    [TracerTransport],
    (Base) =>
      class extends Base {
        override tracerBoundary(time: number) {
          return Object.fromEntries(
            Object.entries(conditionsAt(time)).flatMap(([name, { where, concentration } = {}]) =>
              concentration === undefined ? [] : [[name, { where, concentration }]],
            ),
          );
        }
        override wellConcentrations(time: number) {
          return injectedAt(time);
        }
        override initialConcentration(cells: Space) {
          return initial ? this.property(cells, initial) : super.initialConcentration(cells);
        }
      },
  );
}

function caseHeat(file: CaseFile, { domain }: CaseGeometry) {
  const conditionsAt = conditionsOf(file, domain, "heat");
  const injectedAt = wellValuesOf(file, "temperature");
  const initial = initialFieldOf(file, "temperature");
  return mixin(
    "CaseHeat",
    [MassAndEnergyBalance],
    (Base) =>
      class extends Base {
        override heatBoundary(time: number) {
          return conditionsAt(time);
        }
        override wellTemperatures(time: number) {
          return injectedAt(time);
        }
        override initialTemperature(cells: Space) {
          return initial ? this.property(cells, initial) : super.initialTemperature(cells);
        }
      },
  );
}

function caseMechanics(file: CaseFile, { domain }: CaseGeometry) {
  const conditionsAt = conditionsOf(file, domain, "mechanics");
  return mixin(
    "CaseMechanics",
    [MomentumBalance],
    (Base) =>
      class extends Base {
        override mechanicsBoundary(time: number) {
          return conditionsAt(time);
        }
      },
  );
}
