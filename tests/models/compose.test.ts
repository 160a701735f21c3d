import {
  Aperture,
  compose,
  CubicLawPermeability,
  mixin,
  Model,
  ModelGeometry,
  Permeability,
  runStationaryModel,
  SinglePhaseFlow,
  type Space,
} from "fissura";
import { expect, test } from "vitest";
import { flowIn, unit } from "./set-up.js";

const Story = mixin(
  "Story",
  [],
  (Base) =>
    class extends Base {
      tell(): string[] {
        return [];
      }
    },
);
const chapter = (name: string) =>
  mixin(
    name,
    [Story],
    (Base) =>
      class extends Base {
        override tell() {
          return [...super.tell(), name];
        }
      },
  );
const [Flow, Heat, Rock] = ["Flow", "Heat", "Rock"].map(chapter);

test("the later mixin wins in either order, and super runs through all", () => {
  expect(new (compose(Story, Flow, Heat))().tell()).toEqual(["Flow", "Heat"]);
  const model = new (compose(Story, Heat, Flow))();
  expect(model.tell()).toEqual(["Heat", "Flow"]);
  expect(model.methodSuppliers().tell).toEqual(["Flow", "Heat", "Story"]);
});

test("a mixin reached twice applies once, and moves only when named again", () => {
  const both = compose(compose(Story, Flow, Rock), compose(Story, Flow, Heat));
  expect(new both().tell()).toEqual(["Flow", "Rock", "Heat"]);
  expect(new (compose(both, Flow))().tell()).toEqual(["Rock", "Heat", "Flow"]);
});

test("a subclass keeps its methods as the first part, and is refused later", () => {
  class Mine extends compose(Story, Flow) {
    override tell() {
      return [...super.tell(), "Mine"];
    }
  }
  expect(new (compose(Mine, compose(Story, Flow, Heat)))().tell()).toEqual([
    "Flow",
    "Mine",
    "Heat",
  ]);
  expect(() => compose(Story, Mine)).toThrow(/Mine is a subclass/);
});

test("a missing requirement is a compile error, and a clear one in JavaScript", () => {
  // @ts-expect-error Permeability is missing.
  expect(() => compose(ModelGeometry, Aperture, CubicLawPermeability)).toThrow(
    /CubicLawPermeability needs Permeability/,
  );
  // @ts-expect-error Story comes too late.
  expect(() => compose(Flow, Story)).toThrow(/Flow needs Story before it/);
  expect(
    new (compose(ModelGeometry, Aperture, Permeability, CubicLawPermeability))(),
  ).toBeInstanceOf(Model);
});

test("of two laws the later one sets the flow", async () => {
  const Tripled = mixin(
    "Tripled",
    [Permeability],
    (Base) =>
      class extends Base {
        override fracturePermeability(cells: Space) {
          return super.fracturePermeability(cells).mul(3);
        }
      },
  );
  const Channel = flowIn({
    fractures: [
      [
        [0, 0.5],
        [1, 0.5],
      ],
    ],
  });
  const inflow = async (Composed: typeof SinglePhaseFlow) =>
    (
      await runStationaryModel(
        new Composed({ ...unit, fracture: { aperture: 0.6, permeability: 5 } }),
      )
    ).boundaryFlux.west;
  expect(await inflow(compose(Channel, Tripled))).toBeCloseTo(1 + 9, 10);
  expect(await inflow(compose(Channel, Tripled, CubicLawPermeability))).toBeCloseTo(1 + 0.018, 10);
  expect(await inflow(compose(Channel, CubicLawPermeability, Tripled))).toBeCloseTo(1 + 0.054, 10);
  expect(new SinglePhaseFlow().methodSuppliers().fracturePermeability).toEqual(["Permeability"]);
});

test("each model class keeps its own order in a diamond, and the later one settles a conflict", () => {
  const tell = (...orders: (typeof Flow)[][]) => {
    const [first, second] = orders.map((order) =>
      order.reduce((Base, part) => compose(Base, part), compose(Story)),
    );
    return new (compose(first, second))().tell();
  };
  expect(tell([Flow], [Heat, Flow])).toEqual(["Heat", "Flow"]);
  expect(tell([Flow, Heat, Rock], [Heat, Flow])).toEqual(["Heat", "Flow", "Rock"]);
});

test("a mixin cannot move above one that builds on it", () => {
  expect(() => compose(Story, Flow, Story)).toThrow(/Flow needs Story/);
});

test("a composed model is an instance of its first part", () => {
  expect(new (compose(SinglePhaseFlow, CubicLawPermeability))()).toBeInstanceOf(SinglePhaseFlow);
});
