import { ad, diffusion, type Diffusion, type Operator, type Space } from "../../ad/index.js";
import { Mpfa, type FluxDiscretization } from "../../numerics/index.js";
import { weightDensity } from "../core/gravity.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { referencePressure } from "../core/parameters.js";
import { runStateOf } from "../core/run-state.js";
import { flowBoundaryData } from "./flow-boundary.js";
import { FluidDensity } from "./fluid-density.js";
import { FluidViscosity } from "./fluid-viscosity.js";
import { Permeability } from "./permeability.js";
import { gradientAcrossWalls, wallAreas } from "./walls.js";

/**
 * Darcy's law within subdomains, and from a higher dimension $`h`$ to a lower one $`l`$.
 *
 * ```math
 * \mathbf{q} = -\frac{V k}{\mu} (\nabla p - \rho \, \mathbf{g}), \qquad
 * \lambda = A V_h k_n \left( \frac{2 (p_h - p_l)}{a_l} + \rho_l \, \mathbf{g} \cdot \mathbf{n} \right)
 * ```
 *
 * $`V`$ is the specific volume, $`A`$ the wall's area and $`\lambda`$ the volume rate times the
 * viscosity.
 */
export interface DarcyFlux extends FluidDensity, FluidViscosity, Permeability {
  /** The method for all subdomains; `new Mpfa("flow")` by default. */
  darcyDiscretization(): FluxDiscretization;
  /** On all faces: `−∫ V k (∇p − ρ g) · n`, which is the volume rate times the viscosity. */
  darcyFlux(): Operator;
  /** On all faces: the pressure on those that bound a subdomain. */
  pressureTrace(): Operator;
  /** On all mortar cells: what the interface flux must equal. */
  interfaceDarcyFlux(): Operator;
  /**
   * On all mortar cells: `ρ g · n`, the weight of the fluid between a wall and the middle of its
   * fracture. The grid gives fractures no thickness, so this shifts the head across a level fracture
   * by its aperture. Override it with zero to keep wide zones exactly hydrostatic.
   */
  interfaceGravity(): Operator;
  /** The Darcy velocity in each cell as a vector, in m/s. */
  darcyVelocity(cells: Space): Operator;
}

/** Supplies the methods of {@link DarcyFlux:interface | DarcyFlux}. */
export const DarcyFlux: Mixin<FluidDensity & FluidViscosity & Permeability, DarcyFlux> = mixin(
  "DarcyFlux",
  [FluidDensity, FluidViscosity, Permeability],
  (Base) =>
    class extends Base implements DarcyFlux {
      #discretized?: Diffusion;

      darcyDiscretization(): FluxDiscretization {
        return new Mpfa("flow");
      }

      #excess(pressure: Operator) {
        return pressure.sub(referencePressure(this.parameters));
      }

      #diffusion() {
        if (this.#discretized) return this.#discretized;
        const { cells, boundary, cellsToBoundary, faceAreas } = this.operators;
        const { isHeld, pressure, velocity, resistance } = flowBoundaryData(this);
        const thickness = cellsToBoundary.apply(this.specificVolume(cells));
        const inside = cellsToBoundary.apply(this.fluidViscosity(cells));
        const viscosity = ad.where(velocity, inside, this.fluidViscosity(boundary));
        const givenFlux = velocity.mul(viscosity).mul(faceAreas.on(boundary)).mul(thickness);
        return (this.#discretized = diffusion(this.operators, {
          discretization: this.darcyDiscretization(),
          conductivity: this.equationSystem.laggable(
            this.permeability(cells).mul(this.specificVolume(cells)),
          ),
          potential: this.#excess(this.pressure(cells)),
          vectorSource: weightDensity(this, this.fluidDensity(cells), cells),
          interfaceFlux: this.interfaceFlux(),
          isHeld,
          resistance: resistance.div(thickness),
          boundaryValues: ad.where(isHeld, this.#excess(pressure), givenFlux),
          stopwatch: runStateOf(this).stopwatch,
        }));
      }

      darcyFlux() {
        return this.#diffusion().flux.named("darcyFlux");
      }

      pressureTrace() {
        return this.#diffusion()
          .trace.add(referencePressure(this.parameters))
          .named("pressureTrace");
      }

      interfaceDarcyFlux() {
        const gradient = gradientAcrossWalls(
          this,
          this.#excess(this.pressureTrace()),
          this.#excess(this.pressure(this.operators.cells)),
        );
        const conductance = wallAreas(this).mul(this.interfacePermeability());
        return this.equationSystem.laggable(conductance).mul(gradient.add(this.interfaceGravity()));
      }

      interfaceGravity() {
        const { cells, interfaces, interfaceNormals, cellsToInterfaces } = this.operators;
        const weight = weightDensity(
          this,
          cellsToInterfaces.apply(this.fluidDensity(cells)),
          interfaces,
        );
        return weight ? ad.dot(weight, interfaceNormals) : ad.constant(0, interfaces);
      }

      darcyVelocity(cells: Space) {
        const resistance = this.fluidViscosity(cells).mul(this.specificVolume(cells));
        return this.operators.fluxDensity.apply(this.darcyFlux()).on(cells).div(resistance);
      }

      override outputFields() {
        const { cells } = this.operators;
        return { ...super.outputFields(), darcyVelocity: this.darcyVelocity(cells) };
      }
    },
);
