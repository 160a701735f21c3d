const FRACTURE_NAME = /^FRACTURE_(\d{1,9})$/;
/** PorePy's names for the tips and intersections of fractures, which the grid finds by itself. */
const FRACTURE_PART_NAME = /^FRACTURE_(?:TIP|INTERSECTION|BOUNDARY)_/;

/** The index n in the name `FRACTURE_<n>`. */
export function fractureOfName(name: string): number | undefined {
  const match = FRACTURE_NAME.exec(name);
  return match ? Number(match[1]) : undefined;
}

/** Whether whoever gave this name probably meant a fracture. */
export function suggestsFracture(name: string): boolean {
  if (FRACTURE_PART_NAME.test(name)) return false;
  const letters = name.toLowerCase().replace(/[^a-z]/g, "");
  if (/frac|^fault/.test(letters)) return true;
  // A typing slip adds, drops, changes or moves one letter.
  const surplus = [..."fracture"].reduce((rest, letter) => rest.replace(letter, ""), letters);
  return surplus.length <= 1 && letters.length - surplus.length >= "fracture".length - 1;
}
