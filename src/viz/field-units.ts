/** What an output field measures. */
export interface FieldUnit {
  /** Readable, such as "Darcy velocity". */
  readonly label: string;
  /** SI, such as "m/s". Empty for a pure number. */
  readonly unit: string;
  /** For a field that holds states, not amounts: what 0, 1, … stand for. */
  readonly states?: readonly string[];
}

const FIELDS: Readonly<Record<string, FieldUnit>> = {
  pressure: { label: "Pressure", unit: "Pa" },
  darcyVelocity: { label: "Darcy velocity", unit: "m/s" },
  temperature: { label: "Temperature", unit: "K" },
  conductiveHeatFlux: { label: "Conductive heat flux", unit: "W/m²" },
  concentration: { label: "Concentration", unit: "kg/kg" },
  displacement: { label: "Displacement", unit: "m" },
  totalStress: { label: "Total stress", unit: "Pa" },
  effectiveStress: { label: "Effective stress", unit: "Pa" },
  aperture: { label: "Aperture", unit: "m" },
  displacementJump: { label: "Displacement jump", unit: "m" },
  opening: { label: "Opening", unit: "m" },
  slip: { label: "Slip", unit: "m" },
  contactTraction: { label: "Contact traction", unit: "Pa" },
  normalTraction: { label: "Normal traction", unit: "Pa" },
  contactState: { label: "Contact state", unit: "", states: ["open", "stuck", "slipping"] },
  slipTendency: { label: "Slip tendency", unit: "" },
  wellPressure: { label: "Well pressure", unit: "Pa" },
  wellRate: { label: "Well rate", unit: "kg/s" },
  wellTemperature: { label: "Well temperature", unit: "K" },
  wellConcentration: { label: "Well concentration", unit: "kg/kg" },
};

/**
 * The unit and label of an output field of the built-in models; undefined for any other. In a
 * domain of dimension 2, a well's rate is per metre of thickness.
 */
export function unitOf(fieldName: string, dim = 3): FieldUnit | undefined {
  if (!Object.hasOwn(FIELDS, fieldName)) return undefined;
  const field = FIELDS[fieldName];
  return fieldName === "wellRate" && dim === 2 ? { ...field, unit: "kg/(s m)" } : field;
}
